package dev.rowloom.expr;

/**
 * A value that a statement supplies with {@code bind}. A statement that uses it without binding it is refused.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the Java type
 * @param <E> the kind of expression
 */
public interface Variable<T, E extends Expr<T>> {

    /** Returns the expression that stands for the bound value. */
    E value();
}
