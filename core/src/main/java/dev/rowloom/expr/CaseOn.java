package dev.rowloom.expr;

import org.jspecify.annotations.Nullable;

/**
 * A CASE on a subject that is being written. The first branch whose value equals the subject gives the result, and a
 * subject that is null takes none.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <S> the Java type of the subject
 * @param <T> the Java type of the result
 * @param <E> the kind of expression
 */
public interface CaseOn<S, T, E extends Expr<T>> {

    /** Adds a branch that gives a bound value, which may be null if the type is optional. */
    CaseOn<S, T, E> when(S value, @Nullable T result);

    /** Adds a branch that gives an expression. */
    CaseOn<S, T, E> when(S value, Expr<T> result);

    /** Ends with the result for all other rows. The whole is optional only if one of its results is. */
    E otherwise(T result);

    /** Ends with the result for all other rows. The whole is optional only if one of its results is. */
    E otherwise(Expr<T> result);

    /** Ends with null for all other rows, so the whole is optional. */
    E otherwiseNull();
}
