package dev.rowloom.internal.render;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Placement;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Extras;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.RenderedSql;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Sort;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes a planned statement. */
public final class StatementRenderer {

    private final Engine engine;
    private final SqlBuffer sql = new SqlBuffer();
    private final SourceRenderer sources;
    private final ExpressionRenderer expressions;

    private StatementRenderer(Engine engine) {
        this.engine = engine;
        this.sources = new SourceRenderer(engine, sql, query -> select(query, true));
        this.expressions = sources.expressions();
    }

    public static RenderedSql render(StatementNode planned, Engine engine) {
        StatementRenderer renderer = new StatementRenderer(engine);
        if (planned instanceof SelectNode select) {
            renderer.select(select, false);
        } else {
            renderer.write((WriteNode) planned);
        }
        return renderer.sql.finish();
    }

    private void select(SelectNode select, boolean nested) {
        Extras extras = select.extras();
        Rows rows = select.rows();
        Node limit = select.ordering().limit();
        start(select);
        sql.add(select.distinct() ? "distinct " : "");
        boolean top = engine.has(Trait.TOP_KEYWORD) && select.ordering().offset() == null;
        if (top && limit != null) {
            count("top (", limit, ") ");
        }
        leading(extras, Hook.Point.BEFORE_COLUMNS);
        sql.join(select.flat().outputs(), ", ", output -> {
            expressions.value(output.node());
            sql.add(output.alias().isEmpty() ? "" : " as " + engine.alias(output.alias()));
        });
        sql.add(" from ");
        sources.joins(rows.joins());
        condition(" where ", rows.where());
        list(" group by ", rows.groupBy(), expressions::value);
        condition(" having ", rows.having());
        list(" window ", extras.at(Hook.Point.WINDOW), expressions::raw);
        for (SelectNode next : extras.unionAll()) {
            sql.add(" union all ");
            select(next, true);
        }
        boolean ordered = orderBy(select);
        if (!top) {
            paging(select, ordered);
        } else if (nested && ordered && limit == null) {
            sql.add(" offset 0 rows");
        }
        trailing(extras, Hook.Point.AFTER_QUERY);
    }

    private boolean orderBy(SelectNode select) {
        List<Runnable> items = new ArrayList<>();
        select.extras().at(Hook.Point.BEFORE_ORDER_ITEMS).forEach(item -> items.add(() -> expressions.raw(item)));
        select.ordering()
                .sorts()
                .forEach(sort -> items.add(() -> sort(sort, select.flat().outputs())));
        select.extras().at(Hook.Point.AFTER_ORDER_ITEMS).forEach(item -> items.add(() -> expressions.raw(item)));
        list(" order by ", items, Runnable::run);
        return !items.isEmpty();
    }

    private void sort(Sort sort, List<Output> outputs) {
        if (sort.byAlias()) {
            sql.add(engine.alias(outputs.get(Lists.map(outputs, Output::node).indexOf(sort.key()))
                    .alias()));
        } else {
            expressions.value(sort.key());
        }
        expressions.direction(sort);
    }

    private void paging(SelectNode select, boolean ordered) {
        Node limit = select.ordering().limit();
        Node offset = select.ordering().offset();
        if (engine.has(Trait.LIMIT_KEYWORD)) {
            count(" limit ", limit == null && offset != null ? Literal.NO_LIMIT : limit, "");
            count(" offset ", offset, "");
            return;
        }
        if (engine.has(Trait.TOP_KEYWORD) && !ordered) {
            sql.add(select.distinct() ? " order by 1" : " order by (select null)");
        }
        count(" offset ", offset, " rows");
        count(" fetch next ", limit, " rows only");
    }

    private void count(String before, @Nullable Node count, String after) {
        if (count != null) {
            sql.add(before);
            expressions.value(count, Placement.ASSIGNED);
            sql.add(after);
        }
    }

    private void write(WriteNode write) {
        start(write);
        sql.add(write.kind() == StatementKind.INSERT ? "into " : write.kind() == StatementKind.DELETE ? "from " : "");
        sources.joins(write.joins());
        if (write.kind() == StatementKind.INSERT) {
            insertedRow(write);
        } else {
            list(" set ", write.assignments(), set -> {
                sql.add(engine.identifier(set.column().name()) + " = ");
                expressions.value(set.value(), Placement.ASSIGNED);
            });
        }
        condition(" where ", write.where());
        trailing(write.extras(), Hook.Point.AFTER_QUERY);
    }

    private void insertedRow(WriteNode insert) {
        if (insert.assignments().isEmpty()) {
            sql.add(" " + engine.defaultRow(insert.mainTable()));
        } else {
            list(
                    " (",
                    insert.assignments(),
                    set -> sql.add(engine.identifier(set.column().name())));
            list(") values (", insert.assignments(), set -> expressions.value(set.value(), Placement.ASSIGNED));
            sql.add(")");
        }
        Column key = insert.returnedKey();
        if (key != null && engine.has(Trait.INSERT_RETURNING)) {
            sql.add(" returning " + engine.identifier(key.name()));
        }
    }

    private void start(StatementNode statement) {
        Extras extras = statement.extras();
        leading(extras, Hook.Point.BEFORE_QUERY);
        list("with ", extras.with(), entry -> {
            sql.add(engine.identifier(entry.name()) + " as ");
            leading(entry.query().extras(), Hook.Point.BEFORE_WITH_QUERY);
            sql.bracketIf(true, () -> select(entry.query(), true));
            trailing(entry.query().extras(), Hook.Point.AFTER_WITH_QUERY);
        });
        sql.add(extras.with().isEmpty() ? "" : " ")
                .add(statement.kind().name().toLowerCase(Locale.ROOT))
                .add(" ");
        leading(extras, Hook.Point.AFTER_KEYWORD);
    }

    private void leading(Extras extras, Hook.Point point) {
        for (Node hook : extras.at(point)) {
            expressions.raw(hook);
            sql.add(" ");
        }
    }

    private void trailing(Extras extras, Hook.Point point) {
        for (Node hook : extras.at(point)) {
            sql.add(" ");
            expressions.raw(hook);
        }
    }

    private void condition(String keyword, Node condition) {
        if (condition != Skipped.CONDITION) {
            sql.add(keyword);
            expressions.predicate(condition);
        }
    }

    private <T> void list(String keyword, List<T> items, Consumer<T> write) {
        sql.add(items.isEmpty() ? "" : keyword);
        sql.join(items, ", ", write);
    }
}
