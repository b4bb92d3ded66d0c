package dev.rowloom.expr;

/**
 * A range of PostgreSQL's. A GiST index serves each of its tests.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the Java type of a bound
 */
public interface RangeExpr<T> extends Expr<Range<T>> {

    /** Tests that the value is in the range. */
    Condition contains(T value);

    /** Tests that the value is in the range. */
    Condition contains(Expr<T> value);

    /** Tests that the two ranges have a value in common. */
    Condition overlaps(Range<T> other);

    /** Tests that the two ranges have a value in common. */
    Condition overlaps(Expr<Range<T>> other);

    /** Tests that each value of this range is in the other. */
    Condition isWithin(Range<T> other);

    /** Returns the lower bound, or null if there is none. */
    Expr<T> lower();

    /** Returns the upper bound, or null if there is none. */
    Expr<T> upper();
}
