package dev.rowloom.internal.pipeline;

import dev.rowloom.DatabaseException;
import dev.rowloom.FailureKind;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.RowloomException;
import dev.rowloom.internal.dialect.SqlError;
import dev.rowloom.internal.jdbc.Invocation;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Paging;
import dev.rowloom.internal.tree.Value;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells which failures of the database a request has brought about, in ways that could not be checked beforehand. */
final class RequestFailures {

    private RequestFailures() {}

    static RowloomException explain(DatabaseException failure, Invocation call, Duration elapsed) {
        int seconds = call.bounds().seconds();
        // Timers round, and a shorter timeout is the connection's or the transaction's.
        if (seconds > 0
                && failure.kind() == FailureKind.TIMEOUT
                && elapsed.plusMillis(100).toSeconds() >= seconds) {
            return Objects.requireNonNull(call.bounds().budget()).tookTooLong(failure);
        }
        Paging paging = call.statement().extras().paging();
        if (paging.position().stream().anyMatch(value -> isRejected(value, failure))) {
            return new InvalidQueryException(
                    paging.mode() == Paging.Mode.FORWARD ? "after" : "before",
                    "The cursor has a value that its sort key cannot hold. Send one unchanged, or start with none.",
                    List.of(),
                    failure);
        }
        if (seconds > 0 && call.toSql().params().stream().anyMatch(value -> isRejectedText(value, failure))) {
            return new InvalidQueryException(
                    "filter", "A text is no value that its field can hold. Check its spelling.", List.of(), failure);
        }
        if (seconds > 0 && isBeyondAscii(call.toSql().params()) && isCharacterSetClash(failure)) {
            return new InvalidQueryException(
                    "filter",
                    "A text has a character that its field cannot hold. Leave that character out.",
                    List.of(),
                    failure);
        }
        return failure;
    }

    /** Only the database knows which texts a column can hold, and a cursor that it gave has no others. */
    private static boolean isRejected(Node position, DatabaseException failure) {
        return position instanceof Value value
                && value.stored() instanceof String text
                && (rejectsText(failure, text) || (isBeyondAscii(text) && isCharacterSetClash(failure)));
    }

    /** A column that is declared as text can have a narrower type, such as inet or an enum. The driver quotes what it rejects. */
    private static boolean isRejectedText(@Nullable Object value, DatabaseException failure) {
        return value instanceof List<?> values
                ? values.stream().anyMatch(each -> isRejectedText(each, failure))
                : value instanceof String text && rejectsText(failure, '"' + text + '"');
    }

    /** A cast in the statement can fail in the same way, on another text. */
    private static boolean rejectsText(DatabaseException failure, String text) {
        SqlError error = SqlError.of(failure.getCause());
        return error == SqlError.UNKNOWN_LABEL
                || (error == SqlError.UNREADABLE_TEXT
                        && String.valueOf(failure.getCause().getMessage()).contains(text));
    }

    private static boolean isCharacterSetClash(DatabaseException failure) {
        SqlError error = SqlError.of(failure.getCause());
        return error == SqlError.UNKNOWN_CHARACTER || error == SqlError.MIXED_COLLATIONS;
    }

    private static boolean isBeyondAscii(Object values) {
        return values.toString().chars().anyMatch(c -> c > Byte.MAX_VALUE);
    }
}
