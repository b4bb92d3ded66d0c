package dev.rowloom.internal.write;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.DatabaseException;
import dev.rowloom.FailureKind;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.RowCountException;
import dev.rowloom.RowloomException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.dialect.ColumnViolation;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.SqlError;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.filter.RowRules;
import dev.rowloom.internal.jdbc.Bounds;
import dev.rowloom.internal.jdbc.Invocation;
import dev.rowloom.internal.jdbc.KeptStatement;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.pipeline.Pipeline;
import dev.rowloom.internal.rule.TableRules;
import dev.rowloom.internal.rule.WriteRules;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Documents;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.RowLock;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.statement.Sql;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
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
    private final WriteRules writeRules;

    /** @param declaredKeys gives the foreign keys that the class of a table declares */
    public Writer(
            Pipeline pipeline,
            UnaryOperator<StatementNode> customizer,
            Function<TableRef, List<KeyPairs>> declaredKeys,
            WriteRules writeRules) {
        this.writeRules = writeRules;
        this.tenantKeys = new TenantKeys(pipeline, declaredKeys);
        this.pipeline = pipeline;
        this.customizer = customizer;
    }

    public WriteRules writeRules() {
        return writeRules;
    }

    /** Returns the write rules that a statement with these extras must follow. */
    public TableRules rulesOn(TableRef table, StatementClauses extras) {
        return writeRules.on(table, extras.exemption(), rowRules().schemas());
    }

    /** Returns the write as its table's rules make it. It is asked once for each write, since it calls their suppliers. */
    WriteJob ruled(WriteJob job) {
        WriteNode node = job.node();
        List<String> undeclared =
                writeRules.undeclaredIn(job.table(), node.extras().exemption());
        StoredTable stored = undeclared.isEmpty() ? null : factsOf(node);
        for (String name : undeclared) {
            if (stored != null && stored.column(name) != null) {
                throw new QueryDefinitionException(
                        "Query \"" + node.name() + "\": the table " + job.table() + " has the column " + name
                                + " of a write rule, but its class does not declare it. Declare it, or call withoutWriteRule(..).");
            }
        }
        return RuledWrites.apply(job, rulesOn(job.table(), node.extras()));
    }

    /** Returns the catalog's entry for the table of a write, or null. */
    public @Nullable StoredTable factsOf(WriteNode write) {
        return pipeline.<@Nullable StoredTable>withFacts(write, facts -> facts.of(write.mainTable()));
    }

    public Sql toSql(WriteJob given) {
        WriteJob job =
                RuledWrites.apply(given, rulesOn(given.table(), given.node().extras()));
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
        return run(ruled(job));
    }

    private long run(WriteJob job) {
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
                () -> withUnchanged(job, writeAll(statements, parents)),
                rows -> rows);
    }

    /** Counts again if a write has reported fewer rows than it expects. */
    private long withUnchanged(WriteJob job, long reported) {
        if (reported >= job.bounds().least()) {
            return reported;
        }
        return new WrittenRows(this, job).meetsEachRow() ? job.possibleRows() : Math.max(reported, unchangedRows(job));
    }

    /**
     * Returns the number of rows that an update matches, if each holds its values, and else 0. A trigger that spares
     * needless writes does not count those, and nor does MySQL's driver with {@code useAffectedRows}.
     */
    public long unchangedRows(WriteJob update) {
        WriteNode node = update.node();
        if (node.kind() != StatementKind.UPDATE) {
            return 0;
        }
        Column version = rulesOn(update.table(), node.extras()).version();
        WriteJob holding = update;
        Map<Column, Node> values = new LinkedHashMap<>();
        for (WriteNode.Assignment set : node.assignments()) {
            ValueType type = set.column().type();
            if (set.value() instanceof Value) {
                values.put(set.column(), set.value());
            } else if (set.column().equals(version) || type.kind() == Kind.JSON || type.nativeName() != null) {
                return 0; // a version always changes, and the others may have no equality
            } else {
                holding = holding.where(Operation.test(Operator.IS, set.column(), set.value()));
            }
        }
        List<Column> columns = List.copyOf(values.keySet());
        StatementClauses extras = node.extras().like(node.name() + ".unchanged");
        List<List<@Nullable Object>> rows = read(
                pipeline.scopes().inTransaction() ? current(extras) : extras,
                update.table(),
                holding.condition(),
                columns.isEmpty() ? List.of(Selection.one()) : StoredValues.of(columns));
        for (List<@Nullable Object> row : rows) {
            if (!StoredValues.hold(columns, row, values, documents())) {
                return 0;
            }
        }
        return rows.size();
    }

    /** Runs an insert of one row, and returns the stored value of its generated key. */
    public Object insertReturningKey(WriteJob insert, Column key) {
        WriteJob job = ruled(insert);
        ParentCheck parents = checkParents(job, List.of());
        return parents.outlastsWrite()
                ? Objects.requireNonNull(returning(job, new Selection.Leaf(key, null), new RowBounds(1, 1), parents)
                        .get(0))
                : pipeline.insertReturningKey(customizer.apply(job.node().returning(key)));
    }

    /** Runs a write and returns a projection of its rows, whose number must be within {@code results}. */
    public List<@Nullable Object> returning(WriteJob given, Selection selection, RowBounds results) {
        WriteJob job = ruled(given);
        if (job.nested().isEmpty()) {
            return returning(job, selection, results, checkParents(job, List.of()));
        }
        ParentWrite parent = new ParentWrite(this, job);
        return checked(job, results, true, () -> parent.returning(selection), List::size);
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
    public List<Long> batch(List<WriteJob> given) {
        List<WriteJob> jobs = Lists.map(given, this::ruled);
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
                            counts.add(run(job));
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
            long rows = reported < 0 ? job.possibleRows() : withUnchanged(job, reported);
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
                            + ", so nothing of it stays."
                            + (rows == 0 && checksVersion(job) ? " " + TableRows.STALE : ""),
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

    private boolean checksVersion(WriteJob job) {
        Column version = rulesOn(job.table(), job.node().extras()).version();
        return version != null && job.recorded().containsKey(version);
    }

    /** Returns what the caller gets for a failure. */
    public RuntimeException failure(RowloomException failure) {
        return pipeline.connections() == null ? failure : pipeline.translate(failure);
    }

    /** Returns the failure for a record's null in a required column, which the database may not be holding to that. */
    public RuntimeException nullViolation(String query, Column column) {
        String problem = "The column " + column + " is required, and was given null";
        return failure(new DatabaseException(
                "Query \"" + query + "\" failed, and nothing of it stays. " + problem + ".",
                null,
                new ColumnViolation(problem, ColumnViolation.NOT_NULL, List.of(column))));
    }

    public Engine engine() {
        return pipeline.engine();
    }

    public RowRules rowRules() {
        return pipeline.rowRules();
    }

    public Documents documents() {
        return pipeline.documents();
    }

    List<WriteNode> statementsOf(WriteJob job) {
        return WriteStatements.of(job, this, engine().maxInsertedRows());
    }

    /** Throws what running the statement would throw before it sends SQL. */
    public void check(WriteNode write) {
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

    public List<List<@Nullable Object>> read(
            StatementClauses extras, TableRef table, Node condition, List<Selection> values) {
        return cells(results(new SelectNode(Rows.from(SourceNode.of(table)).andWhere(condition), Selection.row(values))
                .withExtras(extras)));
    }

    /** Returns the extras of a read that gives rows as they are now, and not as the transaction's snapshot has them. */
    public StatementClauses current(StatementClauses extras) {
        return engine().lockClause(false) == null ? extras : extras.locking(exclusive());
    }

    /** Returns the extras of a read that sees what a write would, on an engine where plain reads may not. */
    public StatementClauses pastSnapshot(StatementClauses extras) {
        return engine().driver().writesPastSnapshot() ? extras.locking(RowLock.pastSnapshot(true)) : extras;
    }

    /** On SQLite a transaction that has read cannot wait for the write lock, so a write that reads first takes that. */
    public void beforeReading(StatementClauses extras, TableRef written) {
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

    /**
     * On MySQL a read of the catalog takes the transaction's snapshot, so that planning a lock can hide what its last holder
     * wrote. Call this before the write begins its own transaction, and ask the result, once the lock is held, whether it did.
     */
    public BooleanSupplier watchSnapshot(TableRef locked) {
        if (!engine().driver().writesPastSnapshot() || pipeline.scopes().inTransaction()) {
            return () -> false;
        }
        factsOf(WriteNode.of(StatementKind.UPDATE, locked)); // so that it seldom happens
        long before = pipeline.catalogReads();
        return () -> pipeline.catalogReads() != before;
    }

    public <T> T transaction(Supplier<T> work) {
        return pipeline.transaction(work);
    }

    /**
     * Runs statements that go by a snapshot which may be old. It undoes them, and returns false, if the work returns false
     * or fails in a way that an old snapshot could explain.
     */
    public boolean bySnapshot(BooleanSupplier work) {
        return pipeline.scopes().attempt(() -> {
            try {
                return work.getAsBoolean();
            } catch (RowCountException | AffectedRowsException | InvalidQueryException | ResourceException maybeStale) {
                return false;
            } catch (RuntimeException e) {
                FailureKind kind = SqlError.kindIn(e);
                if (kind == FailureKind.DUPLICATE_KEY || kind == FailureKind.FOREIGN_KEY) {
                    return false;
                }
                throw e;
            }
        });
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
