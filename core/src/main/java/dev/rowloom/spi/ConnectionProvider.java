package dev.rowloom.spi;

import dev.rowloom.RowloomException;
import dev.rowloom.execution.TransactionOptions;
import dev.rowloom.internal.jdbc.JdbcTransactions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Supplies connections and transactions from a framework, whose starter implements it. Plain applications give a {@code
 * DataSource} instead. All threads share one instance. The methods that speak of this thread's transaction as existing
 * are called only while {@link #inTransaction} is true.
 *
 * @see TransactionCallbacks
 */
public interface ConnectionProvider {

    /** Returns Rowloom's own provider, which runs plain JDBC transactions. A framework's can hand it any part of its job. */
    static ConnectionProvider jdbc(DataSource dataSource) {
        return new JdbcTransactions(Objects.requireNonNull(dataSource, "dataSource"));
    }

    /** Returns the connection of this thread's transaction, or else a free one. */
    Connection acquire() throws SQLException;

    /** Gives back a connection from {@link #acquire}, which stays open if a transaction holds it. */
    void release(Connection connection) throws SQLException;

    /** Ends a connection whose state is unknown, so that no later borrower gets it. It must still be given back. */
    void discard(Connection connection);

    /** Tells whether this thread has a transaction on this database. If not, Rowloom commits each statement itself. */
    boolean inTransaction();

    /** Returns a free connection that {@link #acquire} gives to nobody else. The caller closes it, on any thread. */
    Connection acquireUnshared() throws SQLException;

    /** Tells whether this thread's transaction, which exists, was begun as read-only. */
    boolean isReadOnly();

    /**
     * Runs the work in this thread's transaction, which must then roll back if the work throws. If there is none, runs it
     * in a new one with the options, which commits if the work returns, and restores the connection's settings. Rowloom
     * itself checks the options against a joined transaction, and enforces read-only.
     */
    <T extends @Nullable Object> T transaction(TransactionOptions options, Supplier<T> work);

    /** Runs the work under a savepoint of this thread's transaction, and rolls back to that if the work throws. */
    <T extends @Nullable Object> T savepoint(Supplier<T> work);

    /**
     * Runs a hook after this thread's transaction has committed, unless a savepoint around this call is rolled back. All
     * hooks run, in order and outside the transaction, and then the first failure is thrown.
     */
    void afterCommit(Runnable hook);

    /** Runs a cleanup, which does not throw, before this thread's transaction is checked and committed, or rolled back. */
    void beforeEnd(Runnable cleanup);

    /** Runs a check just before this thread's transaction commits. If it throws, the transaction must roll back. */
    void beforeCommit(Runnable check);

    /** Returns the whole seconds that this thread's transaction has left, or 0 if it has no limit. */
    default int remainingSeconds() {
        return 0;
    }

    /** Returns what the caller gets for a failure of an execution or a transaction. By default it is the same one. */
    default RuntimeException translate(RowloomException failure) {
        return failure;
    }
}
