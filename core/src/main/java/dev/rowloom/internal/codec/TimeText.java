package dev.rowloom.internal.codec;

import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;

/** Times as text that sorts rightly: {@code yyyy-MM-dd HH:mm:ss}, a fraction without trailing zeros, instants in UTC. */
public final class TimeText {

    private static final int LAST_YEAR = 9999;
    private static final Instant FIRST_INSTANT = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant END_INSTANT = Instant.parse("+10000-01-01T00:00:00Z");
    private static final int DATE_LENGTH = "yyyy-MM-dd".length();

    private TimeText() {}

    public static String format(Object time) {
        if (time instanceof Instant instant) {
            return format(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
        }
        if (time instanceof LocalDateTime dateTime) {
            return dateTime.toLocalDate() + " " + format(dateTime.toLocalTime());
        }
        return time instanceof LocalTime ofDay ? DateTimeFormatter.ISO_LOCAL_TIME.format(ofDay) : time.toString();
    }

    /** Returns the codec that binds a time as text, for an engine whose years have four digits. */
    public static Codec codec(String engine, Codec.Reader reader) {
        return new Codec(Types.VARCHAR, (statement, index, time) -> statement.setString(index, format(time)), reader)
                .accepting(
                        TimeText::hasFourDigitYear,
                        engine + " holds only the years 1 to 9999. Use a date within them.");
    }

    /** Reads a date with or without a time, a T and an offset. A time with no offset is taken as UTC. */
    public static OffsetDateTime parse(String text) {
        if (text.length() <= DATE_LENGTH) {
            return LocalDate.parse(text).atStartOfDay().atOffset(ZoneOffset.UTC);
        }
        TemporalAccessor parsed = DateTimeFormatter.ISO_DATE_TIME.parse(
                text.replaceFirst(" ", "T").replace(" ", ""));
        ZoneOffset offset = parsed.query(TemporalQueries.offset());
        return LocalDateTime.from(parsed).atOffset(offset == null ? ZoneOffset.UTC : offset);
    }

    /** Tells whether a time is in the years 1 to 9999, or has no year. */
    public static boolean hasFourDigitYear(Object time) {
        if (time instanceof Instant instant) {
            return !instant.isBefore(FIRST_INSTANT) && instant.isBefore(END_INSTANT);
        }
        int year = time instanceof LocalTime ? 1 : ((TemporalAccessor) time).get(ChronoField.YEAR);
        return year >= 1 && year <= LAST_YEAR;
    }
}
