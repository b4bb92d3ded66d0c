package dev.rowloom;

import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The driver or the database reported a failure. Drivers quote values in their messages, so that text is in the cause
 * and not in this exception's own message. Under Spring a {@code DataAccessException} is thrown instead.
 */
public final class DatabaseException extends RowloomException {

    private static final long serialVersionUID = 1L;

    private final @Nullable String sql;

    /** Creates an exception for a statement, or for work on a connection if {@code sql} is null. */
    public DatabaseException(String message, @Nullable String sql, SQLException cause) {
        super(message, cause);
        this.sql = sql;
    }

    /** Returns the text of the statement that failed, or null if there was none, as for a commit. */
    public @Nullable String sql() {
        return sql;
    }

    /** Returns the driver's exception, with its SQL state and error code. */
    @Override
    public synchronized SQLException getCause() {
        return (SQLException) Objects.requireNonNull(super.getCause());
    }
}
