package dev.rowloom.expr;

import java.util.Optional;
import java.util.function.Function;

/**
 * What a query can select: an expression, or a projection of several.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the Java type that is read
 */
public interface Selectable<T> {

    /**
     * Applies a function in Java to each value that is read. A null stays null without a call; to see it, call
     * {@link #toOptional} first.
     */
    <U> Selectable<U> map(Function<? super T, ? extends U> function);

    /** Reads the value as an {@code Optional}, which is empty for a null value or an absent object. */
    Selectable<Optional<T>> toOptional();
}
