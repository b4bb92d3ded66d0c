package dev.rowloom.internal.build;

import dev.rowloom.expr.TimeExpr;
import dev.rowloom.internal.tree.Node;

/** A date, a time or an instant. */
final class TimeExpression<T> extends Expression<T, TimeExpr<T>> implements TimeExpr<T> {

    TimeExpression(Node node) {
        super(node);
    }

    @Override
    TimeExpr<T> wrap(Node other) {
        return new TimeExpression<>(other);
    }
}
