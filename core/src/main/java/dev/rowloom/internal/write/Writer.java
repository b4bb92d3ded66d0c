package dev.rowloom.internal.write;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.FailureKind;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.RowCountException;
import dev.rowloom.RowloomException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.SqlError;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.filter.RowRules;
import dev.rowloom.internal.jdbc.Bounds;
import dev.rowloom.internal.jdbc.Invocation;
import dev.rowloom.internal.jdbc.KeptStatement;
import dev.rowloom.internal.pipeline.Pipeline;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Documents;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.RowLock;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.Sql;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Runs the writes of one connection, each as a whole or not at all. */
public final class Writer {

    private final Pipeline pipeline;
    private final UnaryOperator<StatementNode> customizer;
    private final TenantKeys tenantKeys;

    /** @param declaredKeys gives the foreign keys that the class of a table declares */
    public Writer(
            Pipeline pipeline,
            UnaryOperator<StatementNode> customizer,
            Function<TableRef, List<KeyPairs>> declaredKeys) {
        this.tenantKeys = new TenantKeys(pipeline, declaredKeys);
        this.pipeline = pipeline;
        this.customizer = customizer;
    }

    public Sql toSql(WriteJob job) {
        List<WriteNode> statements = statementsOf(job);
        if (statements.size() != 1 || !job.nested().isEmpty()) {
            String reason = statements.size() > 1 || !job.nested().isEmpty()
                    ? "takes several statements, so it has no one SQL. See them with a QueryListener."
                    : job.rows() == null
                            ? "sets no column, so it has no SQL. Call set(..)."
                            : "has no row, so it has no SQL.";
            throw new QueryDefinitionException("Query \"" + job.node().name() + "\" " + reason);
        }
        return pipeline.toSql(customizer.apply(statements.get(0)));
    }

    public long execute(WriteJob job) {
        if (!job.nested().isEmpty()) {
            return checked(job, RowBounds.ANY, true, new ParentWrite(this, job)::run, List::size)
                    .size();
        }
        if (job.setsNothing() && !job.bounds().equals(RowBounds.ANY)) {
            return checked(job, RowBounds.ANY, true, new WrittenRows(this, job)::keys, List::size)
                    .size();
        }
        List<WriteNode> statements = statementsOf(job);
        ParentCheck parents = checkParents(job, List.of());
        return checked(
                job,
                RowBounds.ANY,
                statements.size() > 1 || parents.outlastsWrite(),
                () -> writeAll(statements, parents),
                rows -> rows);
    }

    /** Runs an insert of one row, and returns the stored value of its generated key. */
    public Object insertReturningKey(WriteNode insert, Column key) {
        WriteJob job = WriteJob.of(insert);
        ParentCheck parents = checkParents(job, List.of());
        return parents.outlastsWrite()
                ? Objects.requireNonNull(returning(job, new Selection.Leaf(key, null), new RowBounds(1, 1), parents)
                        .get(0))
                : pipeline.insertReturningKey(customizer.apply(insert.returning(key)));
    }

    /** Runs a write and returns a projection of its rows, whose number must be within {@code results}. */
    public List<@Nullable Object> returning(WriteJob job, Selection selection, RowBounds results) {
        if (job.nested().isEmpty()) {
            return returning(job, selection, results, checkParents(job, List.of()));
        }
        WrittenRows written = new WrittenRows(this, job);
        ParentWrite parent = new ParentWrite(this, job);
        return checked(
                job, results, true, () -> written.read(job.table().primaryKey(), parent.run(), selection), List::size);
    }

    private List<@Nullable Object> returning(
            WriteJob job, Selection selection, RowBounds results, ParentCheck parents) {
        WrittenRows written = new WrittenRows(this, job);
        return checked(
                job,
                results,
                parents.outlastsWrite() || !written.takesOneStatement(selection),
                () -> parents.around(
                        () -> written.of(selection), keys -> written.read(written.primaryKey(), keys, selection)),
                List::size);
    }

    /**
     * Checks what can be checked of a write's foreign keys before it runs, and returns the rest of the check.
     *
     * @param trusted the columns that get keys of rows which were just read under the same row filters
     */
    ParentCheck checkParents(WriteJob job, List<Column> trusted) {
        List<TenantKey> keys = tenantKeys.of(job.node());
        ParentCheck check = new ParentCheck(
                this,
                job,
                trusted.isEmpty()
                        ? keys
                        : keys.stream()
                                .filter(key -> !key.foreign().stream()
                                        .allMatch(column -> trusted.stream().anyMatch(column::isStoredAs)))
                                .toList());
        if (!keys.isEmpty()) {
            ParentCheck.before(List.of(check));
        }
        return check;
    }

    /** Runs writes in one transaction. Those in a row that have the same SQL are one JDBC batch. */
    public List<Long> batch(List<WriteJob> jobs) {
        return jobs.isEmpty()
                ? List.of()
                : pipeline.transaction(() -> {
                    List<Long> counts = new ArrayList<>();
                    List<Invocation> group = new ArrayList<>();
                    List<ParentCheck> checks = new ArrayList<>();
                    for (WriteJob job : jobs) {
                        List<WriteNode> statements = statementsOf(job);
                        ParentCheck parents = new ParentCheck(this, job, tenantKeys.of(job.node()));
                        boolean alone = statements.size() != 1
                                || parents.isComputed()
                                || !job.nested().isEmpty()
                                || (job.node().clauses().conflict() != null
                                        && (engine().has(Trait.UPSERT_ON_ANY_KEY)
                                                || engine().has(Trait.UPSERT_BY_MERGE)));
                        Invocation call =
                                alone ? null : pipeline.prepare(customizer.apply(statements.get(0)), Bounds.NONE);
                        if (!group.isEmpty()
                                && (call == null
                                        || !call.sql().equals(group.get(0).sql())
                                        || !parents.isLike(checks.get(0)))) {
                            send(group, checks, jobs, counts);
                        }
                        if (call == null) {
                            counts.add(execute(job));
                        } else {
                            group.add(call);
                            checks.add(parents);
                        }
                    }
                    if (!group.isEmpty()) {
                        send(group, checks, jobs, counts);
                    }
                    return counts;
                });
    }

    private void send(List<Invocation> group, List<ParentCheck> checks, List<WriteJob> jobs, List<Long> counts) {
        ParentCheck.before(checks);
        for (long reported : pipeline.batch(group)) {
            WriteJob job = jobs.get(counts.size());
            boolean known = job.node().kind() == StatementKind.INSERT
                    && job.source() == null
                    && job.node().clauses().conflict() == null;
            if (reported < 0 && !known) {
                throw new UnsupportedFeatureException("Query \"" + job.node().name()
                        + "\": the driver does not tell how many rows each statement of a batch affected."
                        + " Turn off its bulk or rewriting mode for such statements, or run them one by one.");
            }
            long rows = reported < 0 ? job.possibleRows() : reported;
            require(job, RowBounds.ANY, rows);
            counts.add(rows);
        }
        ParentCheck.after(checks);
        group.clear();
        checks.clear();
    }

    /** A write that changed nothing fails outside the transaction, so that its caller's can go on, as after a stale version. */
    private <T> T checked(
            WriteJob job,
            RowBounds results,
            boolean several,
            Supplier<T> work,
            java.util.function.ToLongFunction<T> rowsOf) {
        boolean bounded = !job.bounds().equals(RowBounds.ANY) || !results.equals(RowBounds.ANY);
        boolean undoable = several
                || (bounded
                        && (job.bounds().mayNeedUndo(job.possibleRows()) || results.mayNeedUndo(job.possibleRows())));
        T result = !undoable
                ? work.get()
                : pipeline.transaction(() -> {
                    T written = work.get();
                    if (rowsOf.applyAsLong(written) > 0) {
                        require(job, results, rowsOf.applyAsLong(written));
                    }
                    return written;
                });
        require(job, results, rowsOf.applyAsLong(result));
        return result;
    }

    private void require(WriteJob job, RowBounds results, long rows) {
        if (!job.bounds().allow(rows)) {
            throw failure(new AffectedRowsException(
                    "Query \"" + job.node().name() + "\" affected " + rows + " rows where it expected " + job.bounds()
                            + ", so nothing of it stays.",
                    rows,
                    rows < job.bounds().least()));
        }
        if (!results.allow(rows)) {
            String problem = rows == 0
                    ? "no row. If that can happen, use executeNoneOrOne()."
                    : rows + " rows, so nothing of it stays. Narrow it, or use executeMany().";
            throw failure(new RowCountException("Query \"" + job.node().name() + "\" wrote " + problem, rows == 0));
        }
    }

    RuntimeException failure(RowloomException failure) {
        return pipeline.translate(failure);
    }

    Engine engine() {
        return pipeline.engine();
    }

    RowRules rowRules() {
        return pipeline.rowRules();
    }

    Documents documents() {
        return pipeline.documents();
    }

    List<WriteNode> statementsOf(WriteJob job) {
        return WriteStatements.of(job, this, engine().maxInsertedRows());
    }

    /** Throws what running the statement would throw before it sends SQL. */
    void check(WriteNode write) {
        pipeline.toSql(write);
    }

    long writeAll(List<WriteNode> statements, ParentCheck parents) {
        return parents.around(() -> writeAll(statements), keys -> (long) keys.size());
    }

    private long writeAll(List<WriteNode> statements) {
        if (statements.size() == 1) {
            return write(statements.get(0));
        }
        try (KeptStatement kept = new KeptStatement()) {
            return statements.stream()
                    .mapToLong(statement -> pipeline.write(customizer.apply(statement), kept))
                    .sum();
        }
    }

    long write(WriteNode write) {
        return pipeline.write(customizer.apply(write));
    }

    List<@Nullable Object> results(StatementNode statement) {
        return statement instanceof WriteNode
                ? pipeline.writeReturning(customizer.apply(statement))
                : pipeline.select(customizer.apply(statement), Pipeline.Expect.ANY);
    }

    /** Returns the results of a {@link Selection#row}. */
    static List<List<@Nullable Object>> cells(List<@Nullable Object> results) {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        for (Object result : results) {
            rows.add(new ArrayList<@Nullable Object>(((Map<?, ?>) Objects.requireNonNull(result)).values()));
        }
        return rows;
    }

    List<List<@Nullable Object>> read(StatementClauses extras, TableRef table, Node condition, List<Selection> values) {
        return cells(results(new SelectNode(Rows.from(SourceNode.of(table)).andWhere(condition), Selection.row(values))
                .withExtras(extras)));
    }

    /** Returns the extras of a read that gives rows as they are now, and not as the transaction's snapshot has them. */
    StatementClauses current(StatementClauses extras) {
        return engine().lockClause(false) == null ? extras : extras.locking(exclusive());
    }

    /** Returns the extras of a read that sees what a write would, on an engine where plain reads may not. */
    public StatementClauses pastSnapshot(StatementClauses extras) {
        return engine().driver().writesPastSnapshot() ? extras.locking(RowLock.pastSnapshot(true)) : extras;
    }

    /** On SQLite a transaction that has read cannot wait for the write lock, so a write that reads first takes that. */
    void beforeReading(StatementClauses extras, TableRef written) {
        if (engine().has(Trait.ONE_WRITER) && pipeline.scopes().inTransaction()) {
            lock(extras, written, Operation.FALSE);
        }
    }

    private RowLock exclusive() {
        return engine().driver().writesPastSnapshot() ? RowLock.pastSnapshot(false) : RowLock.EXCLUSIVE;
    }

    /** Tells whether plain reads may show older rows than writes meet. Ask before the write begins its own transaction. */
    public boolean mayHaveOldSnapshot() {
        return engine().driver().writesPastSnapshot() && pipeline.scopes().inTransaction();
    }

    /** Runs statements, and undoes them if the work returns false. */
    public boolean attempt(BooleanSupplier work) {
        return pipeline.scopes().attempt(work);
    }

    /** Tells whether a failure is that of a unique or a foreign key. */
    public boolean brokeKey(RuntimeException failure) {
        FailureKind kind = SqlError.kindIn(failure);
        return kind == FailureKind.DUPLICATE_KEY || kind == FailureKind.FOREIGN_KEY;
    }

    /** Reads values of rows, and holds the rows until the transaction ends. */
    List<List<@Nullable Object>> locked(
            StatementClauses extras, TableRef table, Node condition, List<Selection> values) {
        if (engine().has(Trait.ONE_WRITER)) {
            lock(extras, table, condition);
            return read(extras, table, condition, values);
        }
        return read(extras.locking(exclusive()), table, condition, values);
    }

    /** Holds rows against other writers until the transaction ends, where the engine has a way to. */
    public void lock(StatementClauses extras, TableRef table, Node condition) {
        if (engine().has(Trait.ONE_WRITER)) {
            // A write of no row waits for the lock on the whole database, which a transaction that has read cannot.
            write(WriteNode.of(StatementKind.DELETE, table)
                    .withWhere(Operation.FALSE)
                    .withExtras(extras));
        } else if (engine().lockClause(false) != null) {
            locked(extras, table, condition, List.of(Selection.one()));
        }
    }
}
