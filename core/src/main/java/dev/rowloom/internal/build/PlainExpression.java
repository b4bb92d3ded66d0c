package dev.rowloom.internal.build;

import dev.rowloom.expr.Expr;
import dev.rowloom.internal.tree.Node;

/** An expression with no operators of its own: a UUID, bytes, or an adapted type. */
final class PlainExpression<T> extends Expression<T, Expr<T>> {

    PlainExpression(Node node) {
        super(node);
    }

    @Override
    Expr<T> wrap(Node other) {
        return new PlainExpression<>(other);
    }
}
