package dev.rowloom.internal.dialect.postgresql;

import dev.rowloom.internal.codec.Codec;
import dev.rowloom.internal.codec.JdbcCodecs;
import dev.rowloom.internal.codec.TimeText;
import dev.rowloom.internal.dialect.StoredForm;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's times: their range, their text, and infinity, for which the MIN and MAX of each Java type stand. */
final class PostgreSqlTimes {

    /** As text with no type, so that a column with no zone holds UTC, which is how the driver reads it. */
    static final Codec INSTANT = checked(new Codec(
            Types.TIMESTAMP_WITH_TIMEZONE,
            (statement, index, value) -> statement.setObject(index, text(value), Types.OTHER),
            PostgreSqlTimes::readInstant));

    /** An instant in a {@code timestamp}, which the server would convert by the session's zone. */
    static final StoredForm WITHOUT_ZONE = new StoredForm(
            "timezone('UTC', {0})", "timezone('UTC', {0})", null, null, EnumSet.allOf(StoredForm.Property.class));

    private static final int FIRST_YEAR = -4712;
    private static final int LAST_YEAR = 294_276;
    private static final int LAST_YEAR_OF_DATES = 5_874_897;
    private static final Set<Object> EARLIEST = Set.of(LocalDate.MIN, LocalDateTime.MIN, Instant.MIN);

    /** A bound value is cut to microseconds, and a cursor's is not. */
    private static final Set<Object> LATEST = Set.of(
            LocalDate.MAX,
            LocalDateTime.MAX,
            LocalDateTime.MAX.truncatedTo(ChronoUnit.MICROS),
            Instant.MAX,
            Instant.MAX.truncatedTo(ChronoUnit.MICROS));

    private static final DateTimeFormatter OFFSET_TIME = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .appendOffset("+HH:mm:ss", "+00")
            .toFormatter(Locale.ROOT);

    private PostgreSqlTimes() {}

    /** Once it gets the binary form, the driver's own text is in the JVM's zone. */
    static @Nullable Object readOffsetTime(ResultSet row, int index) throws SQLException {
        OffsetTime time = row.getObject(index, OffsetTime.class);
        return time == null ? null : time.equals(OffsetTime.MAX) ? row.getString(index) : OFFSET_TIME.format(time);
    }

    /** The driver would store any earlier time as minus infinity. */
    static Codec checked(Codec codec) {
        return codec.accepting(
                PostgreSqlTimes::canHold,
                "POSTGRESQL holds times from 4713 BC to the year 294276, and dates to the year 5874897."
                        + " Use one within them, or the type's MIN or MAX for infinity.");
    }

    static boolean canHold(Object value) {
        if (!(value instanceof TemporalAccessor time)
                || TimeText.hasFourDigitYear(value)
                || EARLIEST.contains(value)
                || LATEST.contains(value)) {
            return true;
        }
        if (!JdbcCodecs.hasDate(value)) {
            return false;
        }
        int year = (value instanceof Instant instant ? instant.atOffset(ZoneOffset.UTC) : time).get(ChronoField.YEAR);
        // Digits past the microsecond, which only a forged cursor has, could round up past the last year.
        boolean exact = value instanceof LocalDate || time.get(ChronoField.NANO_OF_SECOND) % 1_000 == 0;
        return (exact || year < LAST_YEAR)
                && year >= FIRST_YEAR
                && year <= (value instanceof LocalDate ? LAST_YEAR_OF_DATES : LAST_YEAR);
    }

    static String text(Object time) {
        String zone = time instanceof Instant ? "+00" : "";
        if (TimeText.hasFourDigitYear(time)) {
            return TimeText.format(time) + zone;
        }
        if (EARLIEST.contains(time) || LATEST.contains(time)) {
            return EARLIEST.contains(time) ? "-infinity" : "infinity";
        }
        String text = TimeText.format(time) + zone;
        int yearEnd = text.indexOf('-', 1);
        int year = Integer.parseInt(text.substring(0, yearEnd));
        return String.format(
                Locale.ROOT, "%04d%s%s", year > 0 ? year : 1 - year, text.substring(yearEnd), year > 0 ? "" : " BC");
    }

    private static @Nullable Object readInstant(ResultSet row, int index) throws SQLException {
        OffsetDateTime value = row.getObject(index, OffsetDateTime.class);
        if (value == null) {
            return null;
        }
        return value.equals(OffsetDateTime.MAX)
                ? Instant.MAX
                : value.equals(OffsetDateTime.MIN) ? Instant.MIN : value.toInstant();
    }
}
