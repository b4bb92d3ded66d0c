package dev.rowloom.internal.render;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Placement;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.Excluded;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;

/** Writes a planned insert, update or delete, from its keyword on. */
final class WriteRenderer {

    private final Engine engine;
    private final SqlBuffer sql;
    private final SourceRenderer sources;
    private final ExpressionRenderer expressions;
    private final Clauses clauses;
    private final Consumer<SelectNode> queries;

    WriteRenderer(Engine engine, SqlBuffer sql, SourceRenderer sources, Consumer<SelectNode> queries) {
        this.engine = engine;
        this.sql = sql;
        this.sources = sources;
        this.expressions = sources.expressions();
        this.clauses = new Clauses(sql, expressions);
        this.queries = queries;
    }

    void write(WriteNode write) {
        SelectNode returning = write.clauses().returning();
        Column key = write.returnedKey();
        if (returning != null && engine.has(Trait.RETURNING_BY_SELECT)) {
            clauses.list("select ", returning.flat().nodes(), expressions::value);
            sql.add(write.kind() == StatementKind.DELETE ? " from old table " : " from final table ");
            sql.bracketIf(true, () -> change(write));
            sql.add(" as " + expressions.nameOf(write.mainTable()));
            return;
        }
        change(write);
        if (returning != null) {
            clauses.list(" returning ", returning.flat().nodes(), expressions::value);
        } else if (key != null && engine.has(Trait.INSERT_RETURNING)) {
            sql.add(" returning " + engine.identifier(key.name()));
        }
    }

    private void change(WriteNode write) {
        Conflict conflict = write.clauses().conflict();
        boolean merges = conflict != null && engine.has(Trait.UPSERT_BY_MERGE);
        sql.add(merges ? "merge " : write.kind().name().toLowerCase(Locale.ROOT) + " ");
        clauses.leading(write.extras(), Hook.Point.AFTER_KEYWORD);
        if (write.kind() == StatementKind.UPDATE) {
            update(write);
            return;
        }
        sql.add(write.kind() == StatementKind.INSERT ? "into " : "from ");
        if (write.joins().size() > 1) {
            sources.joins(write.joins().subList(0, 1));
            sql.add(" using ");
        }
        sources.joins(write.joins());
        if (write.kind() == StatementKind.DELETE) {
            clauses.condition(" where ", write.where());
        } else if (conflict != null && merges) {
            merge(write, conflict);
        } else if (write.assignments().isEmpty()) {
            sql.add(" " + engine.defaultRow(write.mainTable()));
        } else {
            names(write.columns());
            sql.add(" ");
            rows(write, Placement.ASSIGNED);
            if (conflict != null) {
                onConflict(conflict);
            }
        }
    }

    private void update(WriteNode update) {
        List<JoinNode> joins = update.joins();
        boolean from = joins.size() > 1 && engine.has(Trait.UPDATE_FROM);
        sources.joins(from ? joins.subList(0, 1) : joins);
        assignments(
                " set ",
                update.assignments(),
                joins.size() > 1 && !from ? expressions.nameOf(update.mainTable()) + "." : "");
        if (from) {
            sql.add(" from ");
            sources.joins(Lists.replace(
                    joins.subList(1, joins.size()), 0, joins.get(1).withType(JoinNode.Type.FROM)));
        }
        clauses.condition(" where ", update.where());
    }

    private void rows(WriteNode insert, Placement placement) {
        SelectNode query = insert.clauses().rows();
        if (query == null) {
            clauses.list(
                    "values ",
                    insert.rows(),
                    row -> sql.bracketIf(
                            true, () -> sql.join(row, ", ", value -> expressions.value(value, placement))));
        } else {
            // With no where, SQLite would take the "on" of a conflict for that of a join.
            boolean ambiguous =
                    insert.clauses().conflict() != null && query.rows().where() == Skipped.CONDITION;
            queries.accept(ambiguous ? query.withRows(query.rows().withWhere(Operation.TRUE)) : query);
        }
    }

    private void onConflict(Conflict conflict) {
        if (engine.has(Trait.UPSERT_ON_ANY_KEY)) {
            sql.add(engine.has(Trait.NO_ALIAS_FOR_NEW_ROW) ? "" : " as excluded");
            assignments(" on duplicate key update ", conflict.assignments(), "");
            return;
        }
        sql.add(" on conflict");
        String index = conflict.target().sql();
        if (index == null) {
            names(conflict.key());
        } else {
            sql.add(" " + index);
        }
        sql.add(conflict.assignments().isEmpty() ? " do nothing" : "");
        assignments(" do update set ", conflict.assignments(), "");
        clauses.condition(" where ", conflict.where());
    }

    private void merge(WriteNode insert, Conflict conflict) {
        Function<Column, Node> given = column -> new Excluded(column.name(), column.type());
        sql.add(" using ");
        sql.bracketIf(true, () -> rows(insert, Placement.ELSEWHERE));
        sql.add(" as excluded");
        names(insert.columns());
        List<Column> key = Lists.map(conflict.key(), column -> column.of(insert.mainTable()));
        Node same = Operation.pairwise(
                conflict.target().nullsEqual() ? Operator.IS : Operator.EQ, key, Lists.map(key, given));
        clauses.condition(" on ", Operation.and(same, conflict.visible()));
        if (!conflict.assignments().isEmpty()) {
            sql.add(" when matched");
            clauses.condition(" and ", conflict.where());
            assignments(" then update set ", conflict.assignments(), "");
        }
        sql.add(" when not matched then insert");
        names(insert.columns());
        clauses.list(" values (", Lists.map(insert.columns(), given), expressions::value);
        sql.add(")");
    }

    private void assignments(String keyword, List<WriteNode.Assignment> assignments, String qualifier) {
        clauses.list(keyword, assignments, set -> {
            sql.add(qualifier + engine.identifier(set.column().name()) + " = ");
            expressions.value(set.value(), Placement.ASSIGNED);
        });
    }

    private void names(List<Column> columns) {
        clauses.list(" (", columns, column -> sql.add(engine.identifier(column.name())));
        sql.add(")");
    }
}
