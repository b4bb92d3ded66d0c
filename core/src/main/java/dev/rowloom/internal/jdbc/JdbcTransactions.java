package dev.rowloom.internal.jdbc;

import dev.rowloom.TransactionAbortedException;
import dev.rowloom.execution.ConnectionProvider;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Connections and transactions of a plain data source. A transaction belongs to the thread that began it. */
public final class JdbcTransactions implements ConnectionProvider {

    private static final System.Logger LOG = System.getLogger("dev.rowloom");

    /** Shared by all instances, so that two connections on one data source are in one transaction. */
    private static final ThreadLocal<@Nullable Open> INNERMOST = new ThreadLocal<>();

    private record Open(
            DataSource dataSource,
            Connection connection,
            List<Runnable> checks,
            @Nullable Open outer) {}

    private final DataSource dataSource;

    public JdbcTransactions(DataSource dataSource) {
        this.dataSource = dataSource;
    }

    @Override
    public Connection acquire() throws SQLException {
        Open open = current();
        return open == null ? dataSource.getConnection() : open.connection;
    }

    @Override
    public void release(Connection connection) throws SQLException {
        if (!inTransaction()) {
            connection.close();
        }
    }

    @Override
    public boolean inTransaction() {
        return current() != null;
    }

    @Override
    public void beforeCommit(Runnable check) {
        Objects.requireNonNull(current()).checks.add(check);
    }

    @Override
    public <T extends @Nullable Object> T transaction(Supplier<T> work) {
        if (!inTransaction()) {
            return begin(work);
        }
        try {
            return work.get();
        } catch (Throwable e) {
            // Half of the joined work may be written, and only the whole can be rolled back.
            beforeCommit(() -> {
                throw new TransactionAbortedException(e);
            });
            throw e;
        }
    }

    private <T extends @Nullable Object> T begin(Supplier<T> work) {
        Connection connection;
        try {
            connection = dataSource.getConnection();
        } catch (SQLException e) {
            throw SqlFailures.of("Connecting for a transaction", e);
        }
        Open open = new Open(dataSource, connection, new ArrayList<>(), INNERMOST.get());
        boolean restoreAutoCommit = false;
        INNERMOST.set(open);
        try {
            restoreAutoCommit = turnOffAutoCommit(connection);
            T result = work.get();
            List.copyOf(open.checks).forEach(Runnable::run);
            commit(connection);
            return result;
        } catch (Throwable e) {
            // Turning auto-commit on would commit what a failed rollback has left.
            restoreAutoCommit &= rollBack(connection, e);
            throw e;
        } finally {
            INNERMOST.set(open.outer);
            close(connection, restoreAutoCommit);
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

    private static boolean turnOffAutoCommit(Connection connection) {
        try {
            boolean wasOn = connection.getAutoCommit();
            connection.setAutoCommit(false);
            return wasOn;
        } catch (SQLException e) {
            throw SqlFailures.of("Beginning a transaction", e);
        }
    }

    private static void commit(Connection connection) {
        try {
            connection.commit();
        } catch (SQLException e) {
            throw SqlFailures.of("Committing the transaction", e);
        }
    }

    private static void close(Connection connection, boolean restoreAutoCommit) {
        try (connection) {
            if (restoreAutoCommit) {
                connection.setAutoCommit(true);
            }
        } catch (SQLException e) {
            LOG.log(System.Logger.Level.WARNING, "Could not release a connection after its transaction", e);
        }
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
