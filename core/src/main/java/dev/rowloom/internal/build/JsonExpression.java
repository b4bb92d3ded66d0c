package dev.rowloom.internal.build;

import dev.rowloom.expr.JsonExpr;
import dev.rowloom.internal.tree.Node;

/** A JSON document. */
final class JsonExpression extends Expression<String, JsonExpr> implements JsonExpr {

    JsonExpression(Node node) {
        super(node);
    }

    @Override
    JsonExpr wrap(Node other) {
        return new JsonExpression(other);
    }
}
