package dev.rowloom.internal.jdbc;

import dev.rowloom.DatabaseException;
import dev.rowloom.internal.tree.Conflict;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;

/** Words a driver's failure without its message, which can quote values. */
final class SqlFailures {

    private SqlFailures() {}

    static DatabaseException of(String what, SQLException cause) {
        return new DatabaseException(what + " failed" + codes(cause) + ".", null, cause);
    }

    static DatabaseException of(Invocation call, SQLException given, boolean showValues) {
        SQLException cause = call.sql().contains(Conflict.HIDDEN_ROW)
                        && String.valueOf(given.getMessage()).contains(Conflict.HIDDEN_ROW)
                ? new SQLIntegrityConstraintViolationException(
                        "Duplicate key of a row that a row filter hides", "23505", given)
                : given;
        String details = showValues
                ? ": " + cause.getMessage() + ". Values: " + call.toSql().params() + "."
                : ". The driver's message is in the cause.";
        return new DatabaseException(
                "Query \"" + call.statement().name() + "\" failed" + codes(cause) + details + " SQL: " + call.sql(),
                call.sql(),
                cause);
    }

    private static String codes(SQLException cause) {
        String state = cause.getSQLState();
        return " with " + (state == null ? "" : "SQL state " + state + " and ") + "error code " + cause.getErrorCode();
    }
}
