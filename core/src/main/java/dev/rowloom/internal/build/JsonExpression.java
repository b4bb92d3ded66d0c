package dev.rowloom.internal.build;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.JsonExpr;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operator;

/** A JSON document. */
final class JsonExpression extends Expression<String, JsonExpr> implements JsonExpr {

    JsonExpression(Node node) {
        super(node);
    }

    @Override
    JsonExpr wrap(Node other) {
        return new JsonExpression(other);
    }

    @Override
    public Condition jsonPathEquals(String path, JsonExpr other, String otherPath) {
        return BooleanExpression.test(
                Operator.JSON_PATH_EQ,
                node(),
                JsonPaths.parse(path),
                operand(other, "jsonPathEquals"),
                JsonPaths.parse(otherPath));
    }
}
