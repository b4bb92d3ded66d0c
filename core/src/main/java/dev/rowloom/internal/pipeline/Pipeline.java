package dev.rowloom.internal.pipeline;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.RowCountException;
import dev.rowloom.RowloomException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.ConnectionProvider;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.jdbc.Invocation;
import dev.rowloom.internal.jdbc.JdbcExecutor;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.statement.Sql;
import dev.rowloom.statement.StatementKind;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plans, renders, executes and reads the statements of one connection. */
public final class Pipeline {

    /** How many rows a query must give. */
    public enum Expect {
        ANY,
        NONE_OR_ONE,
        ONE
    }

    private record Online(ConnectionProvider connections, JdbcExecutor executor) {}

    private final StatementCompiler compiler;
    private final List<QueryListener> listeners;
    private final @Nullable Online online;
    private volatile @Nullable Engine engine;

    public Pipeline(Settings settings) {
        ConnectionProvider connections = settings.connections();
        Dialect dialect = settings.dialect();
        this.compiler = new StatementCompiler(settings);
        this.listeners = settings.listeners();
        this.engine = dialect == null ? null : Engine.of(dialect);
        this.online = connections == null
                ? null
                : new Online(
                        connections,
                        new JdbcExecutor(
                                connections, settings.timeoutSeconds(), settings.fetchSize(), settings.showValues()));
    }

    public Dialect dialect() {
        return engine().dialect();
    }

    public Sql toSql(StatementNode statement) {
        return compiler.compile(statement, engine()).toSql();
    }

    public List<@Nullable Object> select(StatementNode query, Expect expect) {
        int mostRows = expect == Expect.ANY ? Integer.MAX_VALUE : 2;
        return run(query, (executor, call) -> counted(executor.query(call, mostRows), expect, query), rows ->
                (long) rows.size());
    }

    public long write(StatementNode write) {
        return run(write, JdbcExecutor::write, rows -> rows);
    }

    public Object insertReturningKey(StatementNode insert) {
        return run(
                insert,
                (executor, call) ->
                        Objects.requireNonNull(counted(executor.insertReturningKey(call), Expect.ONE, insert)
                                .get(0)),
                key -> 1L);
    }

    public <T extends @Nullable Object> T transaction(Supplier<T> work) {
        Online database = online();
        return database.connections.transaction(() -> {
            T result = work.get();
            // Other code on the same connection may have caught a failure that Rowloom never saw.
            database.executor.requireCommittable(engine(), null);
            return result;
        });
    }

    private <T> T run(StatementNode statement, BiFunction<JdbcExecutor, Invocation, T> work, Function<T, Long> rowsOf) {
        Online database = online();
        Invocation call = compiler.compile(statement, engine());
        Supplier<T> execution = () -> translated(() -> work.apply(database.executor, call));
        return listeners.isEmpty() ? execution.get() : new ObservedExecution(call).run(listeners, execution, rowsOf);
    }

    private static List<@Nullable Object> counted(List<@Nullable Object> rows, Expect expect, StatementNode query) {
        if (expect != Expect.ANY && rows.size() > 1) {
            throw new RowCountException(
                    "Query \"" + query.name()
                            + "\" gave more than one row. Narrow its conditions, add limit(1), or use executeSelectMany().",
                    false);
        }
        if (expect == Expect.ONE && rows.isEmpty()) {
            String remedy = query.kind() == StatementKind.SELECT
                    ? " If that can happen, use executeSelectNoneOrOne()."
                    : " So there is no key.";
            throw new RowCountException("Query \"" + query.name() + "\" gave no row." + remedy, true);
        }
        return rows;
    }

    private Engine engine() {
        Engine known = engine;
        if (known == null) {
            known = translated(online().executor::detectEngine);
            engine = known;
        }
        return known;
    }

    private <T> T translated(Supplier<T> work) {
        try {
            return work.get();
        } catch (RowloomException e) {
            throw online().connections.translate(e);
        }
    }

    private Online online() {
        if (online == null) {
            throw new QueryDefinitionException(
                    "An offline connection only renders SQL. Call toSql(), or make the connection with QueryConnection.of(dataSource).");
        }
        return online;
    }
}
