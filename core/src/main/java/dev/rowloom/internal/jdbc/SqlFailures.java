package dev.rowloom.internal.jdbc;

import dev.rowloom.DatabaseException;
import dev.rowloom.internal.dialect.SqlError;
import dev.rowloom.internal.tree.Conflict;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import org.jspecify.annotations.Nullable;

/** Words a driver's failure without its message, which can quote values. */
final class SqlFailures {

    private SqlFailures() {}

    static DatabaseException of(String what, SQLException cause) {
        return new DatabaseException(what + " failed" + codes(cause) + "." + reason(cause, false), null, cause);
    }

    static DatabaseException ofCommit(SQLException cause) {
        return new DatabaseException(
                "Committing the transaction failed" + codes(cause) + "." + reason(cause, true), null, cause);
    }

    /** Words the failure to get a connection, which is the one that is sure to have sent nothing. */
    static DatabaseException ofConnecting(@Nullable Invocation call, SQLException cause) {
        String what = call == null
                ? "Connecting to the database"
                : "Query \"" + call.statement().name() + "\"";
        return new DatabaseException(
                what + " failed" + codes(cause)
                        + ". No connection could be had: the pool has none free, or the database is out of reach or refused it. Nothing was sent.",
                call == null ? null : call.sql(),
                cause);
    }

    /** @param commits whether the statement is a write that is committed on its own */
    static DatabaseException of(Invocation call, SQLException given, boolean showValues, boolean commits) {
        SQLException cause = call.sql().contains(Conflict.HIDDEN_ROW)
                        && String.valueOf(given.getMessage()).contains(Conflict.HIDDEN_ROW)
                ? new SQLIntegrityConstraintViolationException(
                        "Duplicate key of a row that a row filter hides", "23505", given)
                : given;
        String details = showValues
                ? ": " + cause.getMessage() + ". Values: " + call.toSql().params() + "."
                : ". The driver's message is in the cause.";
        return new DatabaseException(
                "Query \"" + call.statement().name() + "\" failed" + codes(cause) + details + reason(cause, commits)
                        + " SQL: " + call.sql(),
                call.sql(),
                cause);
    }

    private static String reason(SQLException cause, boolean commits) {
        return switch (SqlError.of(cause).kind()) {
            case CONNECTION ->
                commits
                        ? " The connection was lost, so the write may or may not be stored. Check before you repeat it."
                        : " The connection was lost.";
            case TIMEOUT -> " It was cancelled, or ran out of time, perhaps while it waited for a lock.";
            case DEADLOCK -> " The database ended it to break a deadlock. Retry the whole transaction.";
            case LOCK_TIMEOUT -> " It ran out of time for a lock that another transaction holds.";
            case SERIALIZATION_FAILURE ->
                " Another transaction changed what this one had read. Retry the whole transaction.";
            case DUPLICATE_KEY, FOREIGN_KEY, NOT_NULL, CHECK, INVALID_VALUE, OTHER -> "";
        };
    }

    private static String codes(SQLException cause) {
        String state = cause.getSQLState();
        return " with " + (state == null ? "" : "SQL state " + state + " and ") + "error code " + cause.getErrorCode();
    }
}
