package dev.rowloom.expr;

/**
 * A JSON document that Java sees as an object. Like all JSON, it cannot be compared, sorted or grouped.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the object's type
 */
public interface DocumentExpr<T> extends Expr<T> {

    /** Returns the value at a path of the stored document, as {@link JsonExpr#extract(String, SqlType)} does. */
    <V, E extends Expr<V>> E extract(String path, SqlType<V, E> type);

    @Override
    DocumentExpr<T> valueWhenNull(T value);

    @Override
    DocumentExpr<T> valueWhenNull(Expr<T> other);

    @Override
    DocumentExpr<T> asRequired();

    @Override
    DocumentExpr<T> asOptional();

    @Override
    DocumentExpr<T> asRequiredInOptionalObject();
}
