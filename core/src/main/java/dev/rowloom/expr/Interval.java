package dev.rowloom.expr;

import java.time.Duration;
import java.time.Period;
import java.util.Objects;

/**
 * An amount of time in calendar units and in exact ones, which PostgreSQL keeps apart.
 *
 * @param period the years, months and days. Twelve months are turned into a year
 * @param duration the rest, which is stored in microseconds
 */
public record Interval(Period period, Duration duration) {

    /** Makes one. Neither part may be null. */
    public Interval {
        period = period.normalized();
        Objects.requireNonNull(duration, "duration");
    }

    /** Returns one with no exact part. */
    public static Interval of(Period period) {
        return new Interval(period, Duration.ZERO);
    }

    /** Returns one with no calendar part. */
    public static Interval of(Duration duration) {
        return new Interval(Period.ZERO, duration);
    }
}
