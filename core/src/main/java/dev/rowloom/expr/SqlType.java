package dev.rowloom.expr;

import java.util.function.Function;

/**
 * The type of a column, a value or a fragment. The built-in ones are in {@link SqlTypes}.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the Java type
 * @param <E> the kind of expression, which decides the operators
 */
public interface SqlType<T, E extends Expr<T>> {

    /** Returns this type with null allowed. */
    SqlType<T, E> optional();

    /**
     * Returns a type that is stored as this one and seen in Java as another. Neither function is given a null.
     * Comparisons and sorts work on the stored value.
     */
    <U> SqlType<U, Expr<U>> adapt(Class<U> type, Function<T, U> read, Function<U, T> write);
}
