package dev.rowloom.internal.dsl.expr;

import dev.rowloom.expr.Expr;
import dev.rowloom.internal.tree.Node;

/** An expression with no operators of its own: a UUID, bytes, or an adapted type. */
public final class PlainExpression<T> extends Expression<T, Expr<T>> {

    public PlainExpression(Node node) {
        super(node);
    }

    @Override
    Expr<T> wrap(Node other) {
        return new PlainExpression<>(other);
    }
}
