package dev.rowloom.internal.codec;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Decimals as SQLite has them: doubles, of which 15 digits are read, or integers, or text. */
public final class SqliteDecimals {

    private static final int DOUBLE_DIGITS = 15;
    private static final int LONG_DIGITS = 18;

    private SqliteDecimals() {}

    /** Returns a stored number, a double with the 15 digits that it is sure to have kept. */
    public static BigDecimal read(Object value) {
        return value instanceof Double real
                ? JdbcCodecs.plain(new BigDecimal(real, new MathContext(DOUBLE_DIGITS)).stripTrailingZeros())
                : new BigDecimal(value.toString());
    }

    /** Returns a value as a numeric column of this scale holds it on any engine, or null if SQLite's would lose digits. */
    public static @Nullable BigDecimal fitted(BigDecimal value, @Nullable Integer scale, boolean keepsIntegers) {
        BigDecimal rounded = value;
        if (scale != null && value.scale() > scale) {
            // Rounding would write out all the zeros of a tiny number.
            rounded = (long) value.scale() - value.precision() > scale
                    ? BigDecimal.ZERO
                    : value.setScale(scale, RoundingMode.HALF_UP);
        }
        BigDecimal shortest = rounded.stripTrailingZeros();
        boolean whole = keepsIntegers && shortest.scale() <= 0 && isLong(shortest);
        return whole ? JdbcCodecs.plain(shortest) : shortest.precision() <= DOUBLE_DIGITS ? shortest : null;
    }

    /** Returns a bound below which every number is read as less than the value. */
    public static BigDecimal lowestReadAs(BigDecimal value) {
        if (value.signum() == 0 || isPastFractions(value)) {
            return value;
        }
        MathContext down = new MathContext(DOUBLE_DIGITS, RoundingMode.FLOOR);
        BigDecimal read = value.round(new MathContext(DOUBLE_DIGITS, RoundingMode.CEILING));
        BigDecimal before =
                read.subtract(read.abs().scaleByPowerOfTen(-2 * DOUBLE_DIGITS)).round(down);
        return read.add(before).multiply(new BigDecimal("0.5"));
    }

    /** Returns a bound above which every number is read as more than the value. */
    public static BigDecimal highestReadAs(BigDecimal value) {
        return lowestReadAs(value.negate()).negate();
    }

    /** From there on a column may hold an integer, of which all digits are read. */
    private static boolean isPastFractions(BigDecimal value) {
        return (long) value.precision() - value.scale() > DOUBLE_DIGITS;
    }

    private static boolean isLong(BigDecimal whole) {
        long digits = (long) whole.precision() - whole.scale();
        return digits <= LONG_DIGITS
                || (digits == LONG_DIGITS + 1 && whole.toBigInteger().bitLength() < Long.SIZE);
    }
}
