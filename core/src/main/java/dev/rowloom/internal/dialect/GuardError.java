package dev.rowloom.internal.dialect;

import java.sql.SQLException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What only the database can find wrong with a value. SQL raises an error that has the marker, which is then explained. */
public enum GuardError {
    REPEATED_HOUR(
            "it writes an instant to a timestamp column, and in the session's time zone that hour comes twice, so the"
                    + " server would store the other one. Give the sessions a fixed zone, as with set time_zone = '+00:00'."),
    NO_TIME(
            "a column that it compares or sorts as a time holds a value which is none. SQLite's times must be ISO text, or"
                    + " milliseconds since 1970. Convert the others, or declare the column as STRING or BIGINT."),
    LONG_DECIMAL("it writes a decimal of more than 15 digits to a numeric column, where SQLite would lose the others."
            + " Round it, or make the column a text one, which keeps them all.");

    private final String explanation;

    GuardError(String explanation) {
        this.explanation = explanation;
    }

    public static @Nullable GuardError of(SQLException failure) {
        String message = String.valueOf(failure.getMessage());
        return Stream.of(values())
                .filter(refusal -> message.contains(refusal.marker()))
                .findFirst()
                .orElse(null);
    }

    public String explanation() {
        return explanation;
    }

    public String marker() {
        return "rowloom:" + name();
    }
}
