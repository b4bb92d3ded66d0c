package dev.rowloom.expr;

/**
 * A date, a time or an instant.
 *
 * @param <T> the {@code java.time} type
 */
public interface TimeExpr<T> extends Expr<T> {

    @Override
    TimeExpr<T> valueWhenNull(T value);

    @Override
    TimeExpr<T> valueWhenNull(Expr<T> other);

    @Override
    TimeExpr<T> asRequired();

    @Override
    TimeExpr<T> asOptional();

    @Override
    TimeExpr<T> asRequiredInOptionalObject();
}
