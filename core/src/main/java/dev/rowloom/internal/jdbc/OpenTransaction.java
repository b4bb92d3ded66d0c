package dev.rowloom.internal.jdbc;

import dev.rowloom.TransactionAbortedException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.spi.TransactionCallbacks;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A transaction of {@link JdbcTransactions}, with what is to be done at its end. */
final class OpenTransaction {

    final Connection connection;
    final boolean readOnly;
    final TransactionCallbacks callbacks = new TransactionCallbacks();

    /** What joined work threw. Half of that work may be written, until a savepoint or the whole is rolled back. */
    private @Nullable Throwable joinedFailure;

    OpenTransaction(Connection connection, boolean readOnly) {
        this.connection = connection;
        this.readOnly = readOnly;
    }

    /** Runs all of the transaction's work, and returns only if it may be committed. */
    <T extends @Nullable Object> T run(Supplier<T> work) {
        T result;
        try {
            result = work.get();
        } finally {
            callbacks.runCleanups();
        }
        callbacks.runChecks();
        requireNoJoinedFailure();
        return result;
    }

    <T extends @Nullable Object> T join(Supplier<T> work) {
        try {
            return work.get();
        } catch (Throwable e) {
            if (joinedFailure == null) {
                joinedFailure = e;
            }
            throw e;
        }
    }

    <T extends @Nullable Object> T savepoint(Supplier<T> work) {
        requireNoJoinedFailure();
        Savepoint savepoint;
        try {
            savepoint = connection.setSavepoint();
        } catch (SQLException e) {
            throw SqlFailures.of("Setting a savepoint", e);
        }
        callbacks.mark(savepoint);
        try {
            T result = work.get();
            requireNoJoinedFailure();
            release(savepoint);
            return result;
        } catch (Throwable e) {
            callbacks.rollBackTo(savepoint);
            rollBackTo(savepoint, e);
            throw e;
        }
    }

    private void release(Savepoint savepoint) {
        try {
            releaseIfPossible(savepoint);
        } catch (SQLException e) {
            throw SqlFailures.of("Releasing a savepoint", e);
        }
    }

    private void releaseIfPossible(Savepoint savepoint) throws SQLException {
        DatabaseMetaData database = connection.getMetaData();
        Engine engine = Engine.detect(database.getDatabaseProductName(), database.getDatabaseProductVersion());
        if (engine == null || engine.driver().releasesSavepoints()) {
            connection.releaseSavepoint(savepoint);
        }
    }

    private void rollBackTo(Savepoint savepoint, Throwable reason) {
        try {
            connection.rollback(savepoint);
            releaseIfPossible(savepoint);
            joinedFailure = null;
        } catch (SQLException e) {
            reason.addSuppressed(e);
            callbacks.addCheck(() -> {
                throw new TransactionAbortedException(reason);
            });
        }
    }

    private void requireNoJoinedFailure() {
        if (joinedFailure != null) {
            throw new TransactionAbortedException(joinedFailure);
        }
    }
}
