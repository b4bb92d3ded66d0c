package dev.rowloom.expr;

import org.jspecify.annotations.Nullable;

/**
 * The values between two bounds.
 *
 * @param <T> the Java type of a bound
 * @param lower null if there is no lower bound
 * @param lowerInside whether the lower bound is among the values
 * @param upper null if there is no upper bound
 * @param upperInside whether the upper bound is among the values
 * @param empty whether it is the range of no value, which has no bounds
 */
public record Range<T>(
        @Nullable T lower, boolean lowerInside, @Nullable T upper, boolean upperInside, boolean empty) {

    /**
     * Makes one. A bound that is absent is never inside.
     *
     * @throws IllegalArgumentException if it is empty and has a bound
     */
    public Range {
        if (empty && (lower != null || upper != null)) {
            throw new IllegalArgumentException("An empty range has no bounds. Use Range.none().");
        }
        lowerInside &= lower != null;
        upperInside &= upper != null;
    }

    /** Returns the values from the first bound up to, but not including, the second. Null is no bound. */
    public static <T> Range<T> of(@Nullable T from, @Nullable T until) {
        return new Range<>(from, true, until, false, false);
    }

    /** Returns the range of no value. */
    public static <T> Range<T> none() {
        return new Range<>(null, false, null, false, true);
    }
}
