package dev.rowloom.internal.dsl.expr;

import dev.rowloom.expr.DocumentExpr;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.tree.Node;

/** A JSON document that Java sees as an object. */
final class DocumentExpression<T> extends Expression<T, DocumentExpr<T>> implements DocumentExpr<T> {

    DocumentExpression(Node node) {
        super(node);
    }

    @Override
    DocumentExpr<T> wrap(Node other) {
        return new DocumentExpression<>(other);
    }

    @Override
    public <V, E extends Expr<V>> E extract(String path, SqlType<V, E> type) {
        return new JsonExpression(node()).extract(path, type);
    }
}
