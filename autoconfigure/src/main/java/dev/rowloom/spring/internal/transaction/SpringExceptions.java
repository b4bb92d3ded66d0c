package dev.rowloom.spring.internal.transaction;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.DatabaseException;
import dev.rowloom.RowCountException;
import dev.rowloom.RowMappingException;
import dev.rowloom.RowloomException;
import dev.rowloom.TransactionAbortedException;
import dev.rowloom.internal.dialect.Mishap;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.IncorrectUpdateSemanticsDataAccessException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.UncategorizedSQLException;
import org.springframework.jdbc.support.SQLExceptionSubclassTranslator;
import org.springframework.jdbc.support.SQLExceptionTranslator;
import org.springframework.transaction.UnexpectedRollbackException;

/** Turns what fails at run time into Spring's exceptions. A mistake in a statement stays as it is. */
public final class SpringExceptions {

    private static final int SQLITE_BUSY = 5;
    private static final int SQLITE_LOCKED = 6;
    private static final int SQLITE_INTERRUPT = 9;
    private static final int SQLITE_CONSTRAINT = 19;

    /** By SQL state and error code. Spring leaves these uncategorized, or sorts them differently on each engine. */
    private static final Set<String> LOCK_FAILURES = Set.of(
            "40P01 0", // PostgreSQL: a deadlock
            "55P03 0", // PostgreSQL: lock_timeout or nowait
            "HY000 1205", // MySQL and MariaDB: a lock timeout
            "HY000 3572", // MySQL: nowait
            "HYT00 50200"); // H2: a lock timeout or nowait

    private static final Set<String> TIMEOUTS = Set.of(
            "HY000 3024", // MySQL: max_execution_time
            "70100 1969"); // MariaDB: max_statement_time

    private final List<SQLExceptionTranslator> translators;

    public SpringExceptions(@Nullable SQLExceptionTranslator applications) {
        this.translators = applications == null
                ? List.of(SpringExceptions::fromEngine, new SQLExceptionSubclassTranslator())
                : List.of(applications, SpringExceptions::fromEngine);
    }

    RuntimeException translate(RowloomException failure) {
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof DatabaseException database) {
            // Spring's exceptions add the SQL themselves.
            return fromDriver(message.replace(" SQL: " + database.sql(), ""), database.sql(), database.getCause());
        }
        if (failure instanceof RowCountException count) {
            return count.isEmpty()
                    ? new EmptyResultDataAccessException(message, 1)
                    : new IncorrectResultSizeDataAccessException(message, 1);
        }
        if (failure instanceof AffectedRowsException affected) {
            return affected.isTooFew()
                    ? new OptimisticLockingFailureException(message, failure)
                    : new IncorrectUpdateSemanticsDataAccessException(message, failure);
        }
        if (failure instanceof RowMappingException) {
            return new DataRetrievalFailureException(message, failure);
        }
        return failure instanceof TransactionAbortedException
                ? new UnexpectedRollbackException(message, failure)
                : failure;
    }

    private DataAccessException fromDriver(String task, @Nullable String sql, SQLException cause) {
        for (SQLExceptionTranslator translator : translators) {
            DataAccessException translated = translator.translate(task, sql, cause);
            if (translated != null) {
                return translated;
            }
        }
        return new UncategorizedSQLException(task, sql, cause);
    }

    private static @Nullable DataAccessException fromEngine(String task, @Nullable String sql, SQLException cause) {
        String reason = String.valueOf(cause.getMessage());
        String message = task + (sql == null ? "" : "; SQL [" + sql + "]") + "; " + reason;
        String codes = cause.getSQLState() + " " + cause.getErrorCode();
        if (LOCK_FAILURES.contains(codes)) {
            return new CannotAcquireLockException(message, cause);
        }
        if (TIMEOUTS.contains(codes)) {
            return new QueryTimeoutException(message, cause);
        }
        if (Mishap.of(cause) == Mishap.LOST_CONNECTION) {
            return new DataAccessResourceFailureException(message, cause);
        }
        return reason.startsWith("[SQLITE_") ? fromSqlite(message, reason, cause) : null;
    }

    /** SQLite gives no SQL state, so Spring cannot tell its failures apart. */
    private static @Nullable DataAccessException fromSqlite(String message, String reason, SQLException cause) {
        boolean duplicate =
                reason.startsWith("[SQLITE_CONSTRAINT_PRIMARYKEY]") || reason.startsWith("[SQLITE_CONSTRAINT_UNIQUE]");
        return switch (cause.getErrorCode()) {
            case SQLITE_CONSTRAINT ->
                duplicate
                        ? new DuplicateKeyException(message, cause)
                        : new DataIntegrityViolationException(message, cause);
            case SQLITE_BUSY, SQLITE_LOCKED -> new CannotAcquireLockException(message, cause);
            case SQLITE_INTERRUPT -> new QueryTimeoutException(message, cause);
            default -> null;
        };
    }
}
