package dev.rowloom.expr;

import java.math.BigDecimal;

/**
 * A numeric expression. Arithmetic with a null gives null. To mix types, widen one side first, as in
 * {@code price.multiply(quantity.asDecimal())}.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> {@code Integer}, {@code Long}, {@code BigDecimal} or {@code Double}
 */
public interface NumberExpr<T extends Number> extends Expr<T> {

    /** Returns {@code this + value}. */
    NumberExpr<T> add(T value);

    /** Returns {@code this + other}. */
    NumberExpr<T> add(Expr<T> other);

    /** Returns {@code this - value}. */
    NumberExpr<T> subtract(T value);

    /** Returns {@code this - other}. */
    NumberExpr<T> subtract(Expr<T> other);

    /** Returns {@code this * value}. */
    NumberExpr<T> multiply(T value);

    /** Returns {@code this * other}. */
    NumberExpr<T> multiply(Expr<T> other);

    /**
     * Returns {@code this / value} with its fraction, also for integers. The quotient is read without trailing zeros.
     * How many digits of an endless fraction it has depends on the engine.
     */
    NumberExpr<BigDecimal> divide(T value);

    /** Returns {@code this / other} with its fraction, as {@link #divide(Number)} does. */
    NumberExpr<BigDecimal> divide(NumberExpr<?> other);

    /** Returns the remainder, which has the sign of this. It is refused for doubles. */
    NumberExpr<T> modulo(T value);

    /** Returns the remainder, which has the sign of this. It is refused for doubles. */
    NumberExpr<T> modulo(Expr<T> other);

    /** Returns {@code -this}. */
    NumberExpr<T> negate();

    /** Returns the absolute value. */
    NumberExpr<T> abs();

    /** Rounds to a whole number, as {@code round(0)} does. */
    default NumberExpr<T> round() {
        return round(0);
    }

    /**
     * Rounds to so many digits after the point, with halves away from zero. A decimal is read with that scale. A double
     * is multiplied by the power of ten first, so one that only looks like a half may go either way, alike on every engine.
     *
     * @param digits from 0 to 18
     */
    NumberExpr<T> round(int digits);

    /** Returns the lowest whole number that is not below this. */
    NumberExpr<T> ceil();

    /** Returns the highest whole number that is not above this. */
    NumberExpr<T> floor();

    /** Returns -1, 0 or 1. */
    NumberExpr<Integer> sign();

    /** Raises this to a power, as {@link #power(NumberExpr)} does. */
    NumberExpr<Double> power(double exponent);

    /** Raises this to a power, in doubles. It is null for 0 to a negative power, and a negative number to a fraction. */
    NumberExpr<Double> power(NumberExpr<?> exponent);

    /** Returns the square root, or null for a negative number. */
    NumberExpr<Double> sqrt();

    /** Returns the natural logarithm, or null unless this is above 0. */
    NumberExpr<Double> ln();

    /** Returns <i>e</i> to the power of this. */
    NumberExpr<Double> exp();

    /** Converts to an integer, and drops any fraction as Java does. A number outside its range is an error. */
    NumberExpr<Integer> asInt();

    /** Converts to a long, and drops any fraction as Java does. A number outside its range is an error. */
    NumberExpr<Long> asLong();

    /** Widens an integer or a long to a decimal. It is refused for doubles. */
    NumberExpr<BigDecimal> asDecimal();

    /** Converts to the nearest double. */
    NumberExpr<Double> asDouble();

    @Override
    NumberExpr<T> valueWhenNull(T value);

    @Override
    NumberExpr<T> valueWhenNull(Expr<T> other);

    @Override
    NumberExpr<T> nullIfValue(T value);

    @Override
    NumberExpr<T> nullIfValue(Expr<T> other);

    @Override
    NumberExpr<T> filter(Condition condition);

    @Override
    NumberExpr<T> over(WindowSpec window);

    @Override
    NumberExpr<T> asRequired();

    @Override
    NumberExpr<T> asOptional();

    @Override
    NumberExpr<T> asRequiredInOptionalObject();
}
