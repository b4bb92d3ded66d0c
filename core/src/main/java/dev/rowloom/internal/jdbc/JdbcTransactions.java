package dev.rowloom.internal.jdbc;

import dev.rowloom.execution.TransactionOptions;
import dev.rowloom.spi.ConnectionProvider;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Connections and transactions of a plain data source. A transaction belongs to the thread that began it. */
public final class JdbcTransactions implements ConnectionProvider {

    /** Shared by all instances, so that two connections on one data source are in one transaction. */
    private static final ThreadLocal<@Nullable Open> INNERMOST = new ThreadLocal<>();

    private record Open(
            DataSource dataSource,
            OpenTransaction transaction,
            @Nullable Open outer) {}

    private final DataSource dataSource;

    public JdbcTransactions(DataSource dataSource) {
        this.dataSource = dataSource;
    }

    @Override
    public Connection acquire() throws SQLException {
        Open open = current();
        return open == null ? dataSource.getConnection() : open.transaction.connection;
    }

    @Override
    public void release(Connection connection) throws SQLException {
        if (!inTransaction()) {
            connection.close();
        }
    }

    @Override
    public void discard(Connection connection) {
        BrokenConnections.discard(dataSource, connection);
    }

    @Override
    public boolean inTransaction() {
        return current() != null;
    }

    @Override
    public Connection acquireUnshared() throws SQLException {
        return dataSource.getConnection();
    }

    @Override
    public boolean isReadOnly() {
        return running().readOnly;
    }

    @Override
    public void beforeCommit(Runnable check) {
        running().callbacks.addCheck(check);
    }

    @Override
    public void beforeEnd(Runnable cleanup) {
        running().callbacks.addCleanup(cleanup);
    }

    @Override
    public void afterCommit(Runnable hook) {
        running().callbacks.addHook(hook);
    }

    @Override
    public <T extends @Nullable Object> T savepoint(Supplier<T> work) {
        return running().savepoint(work);
    }

    @Override
    public <T extends @Nullable Object> T transaction(TransactionOptions options, Supplier<T> work) {
        if (inTransaction()) {
            return running().join(work);
        }
        OpenTransaction transaction;
        try {
            transaction = new OpenTransaction(dataSource.getConnection(), options.isReadOnly());
        } catch (SQLException e) {
            throw SqlFailures.ofConnecting(null, e);
        }
        T result = complete(transaction, options, work);
        transaction.callbacks.runHooks();
        return result;
    }

    private <T extends @Nullable Object> T complete(
            OpenTransaction transaction, TransactionOptions options, Supplier<T> work) {
        ConnectionSettings settings = new ConnectionSettings(this, transaction.connection);
        Open open = new Open(dataSource, transaction, INNERMOST.get());
        boolean ended = false;
        INNERMOST.set(open);
        try {
            begin(settings, options);
            T result = transaction.run(work);
            commit(transaction.connection);
            ended = true;
            return result;
        } catch (Throwable e) {
            ended = rollBack(transaction.connection, e);
            throw e;
        } finally {
            INNERMOST.set(open.outer);
            settings.close(ended);
        }
    }

    /** Returns whether the rollback worked. If not, its failure is attached to the one that called for it. */
    static boolean rollBack(Connection connection, Throwable reason) {
        try {
            connection.rollback();
            return true;
        } catch (SQLException e) {
            reason.addSuppressed(e);
            return false;
        }
    }

    private static void begin(ConnectionSettings settings, TransactionOptions options) {
        try {
            if (options.isolation().isPresent()) {
                settings.isolate(options.isolation().get());
            }
            settings.turnOffAutoCommit();
        } catch (SQLException e) {
            throw SqlFailures.of("Beginning a transaction", e);
        }
    }

    private static void commit(Connection connection) {
        try {
            connection.commit();
        } catch (SQLException e) {
            throw SqlFailures.ofCommit(e);
        }
    }

    private OpenTransaction running() {
        return Objects.requireNonNull(current()).transaction;
    }

    @SuppressWarnings("ReferenceEquality") // a data source is its instance
    private @Nullable Open current() {
        Open open = INNERMOST.get();
        while (open != null && open.dataSource != dataSource) {
            open = open.outer;
        }
        return open;
    }
}
