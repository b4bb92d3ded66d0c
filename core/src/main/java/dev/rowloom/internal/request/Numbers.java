package dev.rowloom.internal.request;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;

/** Converts the numbers of a request exactly, or refuses them. No huge exponent is ever expanded. */
public final class Numbers {

    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d+(\\.\\d+)?([eE][+-]?\\d{1,9})?");
    private static final int LONGEST_TEXT = 400;
    /** What MySQL, the narrowest of the engines with exact decimals, can compare. */
    private static final int MOST_DIGITS = 65;

    private static final int MOST_FRACTION_DIGITS = 38;

    private Numbers() {}

    static BigDecimal parse(Object given, String path) {
        String text = given instanceof Number || given instanceof String ? given.toString() : "";
        if (text.length() > LONGEST_TEXT || !NUMBER.matcher(text).matches()) {
            throw Invalid.at(
                    path,
                    "It must be a number such as 7 or -1.5, with no spaces or commas, in at most " + LONGEST_TEXT
                            + " characters.");
        }
        return new BigDecimal(text);
    }

    static int toInt(Object given, String path) {
        return (int) whole(given, Integer.MIN_VALUE, Integer.MAX_VALUE, path);
    }

    public static long whole(Object given, long least, long most, String path) {
        BigDecimal number = parse(given, path);
        if (number.compareTo(BigDecimal.valueOf(least)) < 0
                || number.compareTo(BigDecimal.valueOf(most)) > 0
                || number.stripTrailingZeros().scale() > 0) {
            throw Invalid.at(path, "It must be a whole number from " + least + " to " + most + ".");
        }
        return number.stripTrailingZeros().longValueExact();
    }

    static BigDecimal toDecimal(Object given, String path) {
        BigDecimal number = parse(given, path).stripTrailingZeros();
        long fraction = Math.max(0, number.scale());
        if (fraction > MOST_FRACTION_DIGITS
                || Math.max(0, (long) number.precision() - number.scale()) + fraction > MOST_DIGITS) {
            throw Invalid.at(
                    path,
                    "It may have " + MOST_DIGITS + " digits at most, and " + MOST_FRACTION_DIGITS
                            + " after the point.");
        }
        return number.setScale((int) fraction, RoundingMode.UNNECESSARY);
    }

    static double toDouble(Object given, String path) {
        BigDecimal number = parse(given, path);
        double nearest = Double.parseDouble(number.toString());
        if (Double.isInfinite(nearest) || (nearest == 0 && number.signum() != 0)) {
            throw Invalid.at(path, "It is outside the range of a floating-point number.");
        }
        return nearest;
    }
}
