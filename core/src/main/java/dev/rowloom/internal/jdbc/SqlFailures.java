package dev.rowloom.internal.jdbc;

import dev.rowloom.DatabaseException;
import java.sql.SQLException;

/** Words a driver's failure without its message, which can quote values. */
final class SqlFailures {

    private SqlFailures() {}

    static DatabaseException of(String what, SQLException cause) {
        return new DatabaseException(what + " failed" + codes(cause) + ".", null, cause);
    }

    static DatabaseException of(Invocation call, SQLException cause, boolean showValues) {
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
