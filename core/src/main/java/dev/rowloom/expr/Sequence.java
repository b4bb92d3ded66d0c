package dev.rowloom.expr;

/**
 * A sequence of the database. MySQL and SQLite have none, and refuse it.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the Java type of its values
 */
public interface Sequence<T extends Number> {

    /** Takes a new value for each row. It can be selected or given to {@code set}, once in a row. */
    NumberExpr<T> nextValue();

    /**
     * Returns the value that an earlier statement last took on the same connection, so use both in one transaction. If
     * none has, reading it is an error.
     */
    NumberExpr<T> currentValue();
}
