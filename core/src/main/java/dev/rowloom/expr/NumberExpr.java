package dev.rowloom.expr;

import java.math.BigDecimal;

/**
 * A numeric expression. Arithmetic with a null gives null. To mix types, widen one side first, as in
 * {@code price.multiply(quantity.asDecimal())}.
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

    /** Widens an integer to a long. It is refused for decimals and doubles, which engines round differently. */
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
    NumberExpr<T> asRequired();

    @Override
    NumberExpr<T> asOptional();

    @Override
    NumberExpr<T> asRequiredInOptionalObject();
}
