package dev.rowloom.expr;

import java.util.Collection;
import java.util.List;

/**
 * An array of PostgreSQL. Two are equal if they have the same elements in the same order, where a null element equals a
 * null element. Each operator gives null for an array that is null.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the type of the elements
 */
public interface ArrayExpr<T> extends Expr<List<T>> {

    /** Tests that some element equals a value, which must not be null. */
    Condition contains(T value);

    /** Tests that each of the values, of which none may be null, is an element. With no values it is true. */
    Condition containsAll(Collection<? extends T> values);

    /** Tests that each element of another array is one of this. A null element is never found. */
    Condition containsAll(Expr<List<T>> other);

    /** Tests that one of the values, of which none may be null, is an element. With no values it is false. */
    Condition overlaps(Collection<? extends T> values);

    /** Tests that two arrays share an element that is not null. */
    Condition overlaps(Expr<List<T>> other);

    /** Returns the number of elements, null ones included. */
    NumberExpr<Integer> length();

    @Override
    ArrayExpr<T> valueWhenNull(List<T> value);

    @Override
    ArrayExpr<T> valueWhenNull(Expr<List<T>> other);

    @Override
    ArrayExpr<T> asRequired();

    @Override
    ArrayExpr<T> asOptional();

    @Override
    ArrayExpr<T> asRequiredInOptionalObject();
}
