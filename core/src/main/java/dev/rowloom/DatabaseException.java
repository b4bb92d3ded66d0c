package dev.rowloom;

import dev.rowloom.internal.dialect.ConstraintNames;
import dev.rowloom.internal.dialect.SqlError;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The driver or the database reported a failure. Drivers quote values in their messages, so that text is in the cause
 * and not in this exception's own message. Under Spring a {@code DataAccessException} is thrown instead, of which {@link
 * #from} gives the same facts.
 *
 * <pre>{@code
 * boolean emailIsTaken = e.kind() == FailureKind.DUPLICATE_KEY && "customer_email_key".equals(e.constraint());
 * }</pre>
 */
public final class DatabaseException extends RowloomException {

    private static final long serialVersionUID = 1L;

    private final @Nullable String sql;

    /** Creates an exception for a statement, or for work on a connection if {@code sql} is null. */
    public DatabaseException(String message, @Nullable String sql, SQLException cause) {
        super(message, cause);
        this.sql = sql;
    }

    /**
     * Returns the database's failure behind any exception, such as one of Spring's, or nothing if it has none. For a
     * framework's exception the result has no {@link #sql}. It is also nothing for the failure of a commit hook or of a
     * listener, which must not pass for that of the work before it.
     */
    public static Optional<DatabaseException> from(Throwable failure) {
        for (Throwable cause = failure;
                cause != null && cause.getClass() != RowloomException.class;
                cause = cause.getCause()) {
            if (cause instanceof DatabaseException own) {
                return Optional.of(own);
            }
            if (cause instanceof SQLException fromDriver) {
                return Optional.of(
                        new DatabaseException("The database reported a failure. See the cause.", null, fromDriver));
            }
        }
        return Optional.empty();
    }

    /** Returns why it failed, in the same terms on every engine. */
    public FailureKind kind() {
        return SqlError.of(getCause()).kind();
    }

    /**
     * Returns the name of the key, unique index or check that was broken, with no schema or table. It is null if there is
     * none, or if the engine does not give it: SQLite names only checks and the unique indexes on expressions.
     */
    public @Nullable String constraint() {
        return ConstraintNames.of(getCause());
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
