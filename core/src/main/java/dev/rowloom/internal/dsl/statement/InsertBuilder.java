package dev.rowloom.internal.dsl.statement;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.connection.DefaultQueryConnection;
import dev.rowloom.internal.dsl.projection.Selected;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.ConflictKey;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.write.WriteJob;
import dev.rowloom.statement.Assignments;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.InsertCustomization;
import dev.rowloom.statement.OnConflict;
import dev.rowloom.table.Table;
import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** An insert. */
public final class InsertBuilder extends WriteBuilder<Insert> implements Insert {

    private final List<String> ignored;

    public InsertBuilder(DefaultQueryConnection connection, Table<?> table, WriteJob job) {
        this(connection, table, job, List.of());
    }

    private InsertBuilder(DefaultQueryConnection connection, Table<?> table, WriteJob job, List<String> ignored) {
        super(connection, table, job);
        this.ignored = ignored;
    }

    @Override
    Insert changed(WriteJob other) {
        return new InsertBuilder(connection, table, other, ignored);
    }

    @Override
    public Insert ignoring(String... names) {
        requireNoRecord();
        return new InsertBuilder(connection, table, job, Lists.concat(ignored, List.of(names)));
    }

    @Override
    public Insert set(Object record) {
        return changed(job.assigningRecord(new RecordColumns(table, ignored).newRow(record)));
    }

    @Override
    public Insert values(Collection<?> records) {
        return changed(job.adding(new RecordColumns(table, ignored).newRows(records)));
    }

    @Override
    public <S> Insert values(Collection<? extends S> items, BiFunction<Assignments, S, Assignments> row) {
        return changed(job.adding(AssignmentList.rows(job.table(), items, row)));
    }

    @Override
    public Insert from(From rows) {
        return changed(
                job.from(Unwrap.query(rows.select(Selected.of(Selection.one()))).rows()));
    }

    @Override
    public OnConflict onConflict(Expr<?>... key) {
        if (key.length == 0) {
            throw new QueryDefinitionException("onConflict(..) needs the columns of a unique key.");
        }
        ConflictKey target = ConflictKey.of(Unwrap.nodes(List.of(key)));
        for (int i = 0; i < key.length; i++) {
            List<Column> columns = target.terms().get(i).columns();
            if (columns.isEmpty()
                    || !columns.stream().allMatch(column -> column.table().equals(job.table()))) {
                AssignmentList.ownColumn(job.table(), key[i]); // which refuses it
            }
        }
        return new ConflictChoice(target);
    }

    @Override
    public Insert customizeQuery(UnaryOperator<InsertCustomization> customization) {
        return changed(job.node().withExtras(Customized.apply(new Customized.OfInsert(job.node()), customization)));
    }

    @Override
    public long executeInsert() {
        return execute();
    }

    @Override
    @SuppressWarnings("unchecked") // the column was an Expr<K>
    public <K> K executeInsertReturningKey(Expr<K> key) {
        Column column = generatedKey(key);
        if (!job.isPlain()) {
            return returning(key).executeOne();
        }
        Object stored = connection.writer().insertReturningKey(job, column);
        Adapter adapter = column.type().adapter();
        return (K) (adapter == null ? stored : adapter.read().apply(stored));
    }

    @Override
    public <K> List<K> executeInsertReturningKeys(Expr<K> key) {
        generatedKey(key);
        return returning(key).executeMany();
    }

    private Column generatedKey(Expr<?> key) {
        Column column = AssignmentList.ownColumn(job.table(), key);
        if (column.role() != Column.Role.GENERATED_KEY) {
            throw new QueryDefinitionException(
                    "The column " + column
                            + " is not a generated key, so an insert cannot return it. Declare it with generatedPrimaryKey(..), which for a generated class is the setting generatedKeys.");
        }
        return column;
    }

    private final class ConflictChoice implements OnConflict {

        private final ConflictKey key;

        ConflictChoice(ConflictKey key) {
            this.key = key;
        }

        @Override
        public Insert doNothing() {
            return changed(job.onConflict(new Conflict(key, List.of(), Skipped.CONDITION), false));
        }

        @Override
        public Insert doUpdate() {
            return changed(job.onConflict(new Conflict(key, List.of(), Skipped.CONDITION), true));
        }

        @Override
        public Insert doUpdate(UnaryOperator<Assignments> update) {
            return updating(update, List.of());
        }

        @Override
        public Insert doUpdate(UnaryOperator<Assignments> update, Condition where) {
            return updating(update, List.of(Unwrap.node(where)));
        }

        private Insert updating(UnaryOperator<Assignments> update, List<Node> where) {
            List<WriteNode.Assignment> values = WriteNode.Assignment.of(AssignmentList.madeBy(job.table(), update));
            if (values.isEmpty()) {
                return doNothing();
            }
            WriteJob upsert = job.onConflict(new Conflict(key, values, Operation.allOf(where)), false);
            return changed(
                    upsert.with(upsert.node().with(upsert.node().clauses().withQuery(null, where))));
        }
    }
}
