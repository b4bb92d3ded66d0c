package dev.rowloom.internal.pipeline;

import dev.rowloom.DatabaseException;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.dialect.DriverHabits;
import dev.rowloom.internal.jdbc.Invocation;
import java.time.Duration;
import java.util.List;

/** Tells which failures of the database a request has brought about, in ways that could not be checked beforehand. */
final class RequestFailures {

    private RequestFailures() {}

    static RuntimeException explain(DatabaseException failure, Invocation call, Duration elapsed) {
        DriverHabits driver = call.engine().driver();
        int seconds = call.bounds().seconds();
        // Timers round, and a shorter timeout is the connection's or the transaction's.
        if (driver.isTimeout(failure.getCause()) && elapsed.plusMillis(100).toSeconds() >= seconds) {
            return new InvalidQueryException(
                    "",
                    "The request took longer than " + seconds + " s. Narrow its filter, or ask for less.",
                    List.of(),
                    failure);
        }
        boolean beyondAscii = call.toSql().params().toString().chars().anyMatch(c -> c > Byte.MAX_VALUE);
        if (beyondAscii && driver.isCharacterSetClash(failure.getCause())) {
            return new InvalidQueryException(
                    "filter",
                    "A text has a character that its field cannot hold. Leave that character out.",
                    List.of(),
                    failure);
        }
        return failure;
    }
}
