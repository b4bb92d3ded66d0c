package dev.rowloom.statement;

import dev.rowloom.expr.Expr;
import org.jspecify.annotations.Nullable;

/**
 * The values that one row gets. It is immutable, and the last value set for a column wins.
 *
 * <p>Only Rowloom implements it.
 */
public interface Assignments {

    /** Sets a column of the table to a bound value, which may be null if the column is optional. */
    <T> Assignments set(Expr<T> column, @Nullable T value);

    /** Sets a column of the table to an expression. */
    <T> Assignments set(Expr<T> column, Expr<T> value);

    /** Sets an optional column to null. */
    Assignments setNull(Expr<?> column);

    /** Sets a column unless the value is null. The empty string is a value. */
    <T> Assignments setIfNotNull(Expr<T> column, @Nullable T value);
}
