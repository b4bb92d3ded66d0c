package dev.rowloom.expr;

/**
 * Names a type with its type arguments, as in {@code new GenericType<List<Address>>() {}}.
 *
 * @param <T> the type, which must be written out with no type variable
 */
public abstract class GenericType<T> {

    /** Makes the anonymous subclass that holds the type. */
    protected GenericType() {}
}
