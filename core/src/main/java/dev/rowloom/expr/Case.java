package dev.rowloom.expr;

import org.jspecify.annotations.Nullable;

/**
 * A CASE that is being written. The first branch whose condition is true gives the result. A skipped condition is
 * refused, since it is neither true nor false.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the Java type of the result
 * @param <E> the kind of expression
 */
public interface Case<T, E extends Expr<T>> {

    /** Adds a branch that gives a bound value, which may be null if the type is optional. */
    Case<T, E> when(Condition condition, @Nullable T result);

    /** Adds a branch that gives an expression. */
    Case<T, E> when(Condition condition, Expr<T> result);

    /** Ends with the result for all other rows. The whole is optional only if one of its results is. */
    E otherwise(T result);

    /** Ends with the result for all other rows. The whole is optional only if one of its results is. */
    E otherwise(Expr<T> result);

    /** Ends with null for all other rows, so the whole is optional. */
    E otherwiseNull();
}
