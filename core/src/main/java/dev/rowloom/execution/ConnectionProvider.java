package dev.rowloom.execution;

import dev.rowloom.RowloomException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Supplies connections and transactions from a framework. Plain applications give a {@code DataSource} instead. */
public interface ConnectionProvider {

    /** Returns the connection of this thread's transaction, or else a free one. */
    Connection acquire() throws SQLException;

    /** Gives back a connection from {@link #acquire}, which stays open if a transaction holds it. */
    void release(Connection connection) throws SQLException;

    /** Tells whether this thread has a transaction on this database. If not, Rowloom commits each statement itself. */
    boolean inTransaction();

    /** Runs the work in this thread's transaction, or in a new one that commits if it returns. */
    <T extends @Nullable Object> T transaction(Supplier<T> work);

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
