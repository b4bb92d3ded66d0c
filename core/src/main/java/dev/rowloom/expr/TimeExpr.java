package dev.rowloom.expr;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;

/**
 * A date, a time or an instant. Its functions give what {@code java.time} gives, and take an instant in UTC, whatever
 * the zone of the session or the JVM. A part or a unit that the type lacks, such as the hour of a date, is refused.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the {@code java.time} type
 */
public interface TimeExpr<T> extends Expr<T> {

    /** Returns the year. */
    NumberExpr<Integer> year();

    /** Returns the month, from 1 to 12. */
    NumberExpr<Integer> month();

    /** Returns the day of the month, from 1 to 31. */
    NumberExpr<Integer> dayOfMonth();

    /** Returns the day of the week, from 1 for Monday to 7 for Sunday. */
    NumberExpr<Integer> dayOfWeek();

    /** Returns the day of the year, from 1 to 366. */
    NumberExpr<Integer> dayOfYear();

    /** Returns the hour, from 0 to 23. */
    NumberExpr<Integer> hour();

    /** Returns the minute, from 0 to 59. */
    NumberExpr<Integer> minute();

    /** Returns the second without its fraction, from 0 to 59. */
    NumberExpr<Integer> second();

    /**
     * Returns the start of the unit that this is in. A week starts on Monday.
     *
     * @param unit {@code SECONDS}, {@code MINUTES}, {@code HOURS}, {@code DAYS}, {@code WEEKS}, {@code MONTHS} or {@code YEARS}
     */
    TimeExpr<T> truncatedTo(ChronoUnit unit);

    /**
     * Adds an amount. A day that the new month lacks becomes its last, and a time of day wraps at midnight.
     *
     * @param unit one that {@link #truncatedTo} takes
     */
    TimeExpr<T> plus(long amount, ChronoUnit unit);

    /** Adds an integer or a long, as {@link #plus(long, ChronoUnit)} does. */
    TimeExpr<T> plus(NumberExpr<?> amount, ChronoUnit unit);

    /** Adds the negated amount. */
    default TimeExpr<T> minus(long amount, ChronoUnit unit) {
        return plus(Math.negateExact(amount), unit);
    }

    /** Adds the negated amount. */
    default TimeExpr<T> minus(NumberExpr<?> amount, ChronoUnit unit) {
        return plus(amount.negate(), unit);
    }

    /**
     * Counts the complete units from this to the end, which are negative if that is earlier.
     *
     * @param unit {@code MICROS}, {@code MILLIS}, or one that {@link #truncatedTo} takes
     */
    NumberExpr<Long> until(T end, ChronoUnit unit);

    /** Counts the complete units from this to the end, as {@link #until(Object, ChronoUnit)} does. */
    NumberExpr<Long> until(Expr<T> end, ChronoUnit unit);

    /** Returns the date. It is refused for a time of day. */
    TimeExpr<LocalDate> asLocalDate();

    /** Returns the time of day. It is refused for a date. */
    TimeExpr<LocalTime> asLocalTime();

    /** Returns the date and time, which is midnight for a date. It is refused for a time of day. */
    TimeExpr<LocalDateTime> asLocalDateTime();

    /** Returns the instant at which UTC has this date and time. It is refused for a time of day. */
    TimeExpr<Instant> asInstant();

    /** Returns {@link #asInstant()} at UTC, so that it can meet a column of {@link SqlTypes#OFFSET_DATE_TIME}. */
    TimeExpr<OffsetDateTime> asOffsetDateTime();

    @Override
    TimeExpr<T> valueWhenNull(T value);

    @Override
    TimeExpr<T> valueWhenNull(Expr<T> other);

    @Override
    TimeExpr<T> nullIfValue(T value);

    @Override
    TimeExpr<T> nullIfValue(Expr<T> other);

    @Override
    TimeExpr<T> filter(Condition condition);

    @Override
    TimeExpr<T> over(WindowSpec window);

    @Override
    TimeExpr<T> asRequired();

    @Override
    TimeExpr<T> asOptional();

    @Override
    TimeExpr<T> asRequiredInOptionalObject();
}
