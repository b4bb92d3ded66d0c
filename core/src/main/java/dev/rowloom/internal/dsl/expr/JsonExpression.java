package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.JsonExpr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.SqlTypes;
import dev.rowloom.internal.tree.JsonPath;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.Labels;
import dev.rowloom.internal.type.ValueType;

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

    @Override
    public JsonExpr extract(String path) {
        return extract(path, SqlTypes.JSON);
    }

    @Override
    public <T, E extends Expr<T>> E extract(String path, SqlType<T, E> type) {
        DeclaredType<T, E> declared = DeclaredType.of(type);
        Labels labels = declared.valueType().labels();
        if (labels != null && labels.nativeType() != null) {
            throw new QueryDefinitionException("JSON holds text, and not " + labels + ". Extract it with enumOf(..).");
        }
        JsonPath place = JsonPaths.parse(path);
        Node value = valueAt(place, declared.valueType());
        for (int i = 0; i < place.steps().size(); i++) {
            if (place.steps().get(i).equals(0)) {
                value = Operation.of(
                        Operator.IF_JSON_ARRAY,
                        value.type(),
                        node(),
                        JsonPaths.of(place.steps().subList(0, i)),
                        value);
            }
        }
        return declared.wrap(value);
    }

    private Node valueAt(JsonPath path, ValueType type) {
        return switch (type.kind()) {
            case JSON -> Operation.of(Operator.JSON_AT, type, node(), path);
            case STRING -> Operation.of(Operator.JSON_TEXT_AT, type, node(), path);
            case BOOLEAN -> Operation.of(Operator.JSON_BOOLEAN_AT, type, node(), path);
            case DOUBLE -> Operation.of(Operator.JSON_DOUBLE_AT, type, node(), path);
            case DECIMAL ->
                Operation.of(
                        Operator.JSON_DECIMAL_AT,
                        type.adapter() == null ? NumberExpression.QUOTIENT : type,
                        node(),
                        path);
            case INT, BIGINT -> {
                Node number = valueAt(path, ValueType.of(Kind.DECIMAL));
                Node isWhole = Operation.test(Operator.EQ, number, Maths.whole(Operator.FLOOR, number));
                yield Operation.onlyIf(isWhole, Conversions.narrowed(number, type));
            }
            default ->
                throw new QueryDefinitionException("JSON has no " + type.kind()
                        + " to extract. Extract a STRING, and convert that, as with asLocalDate() or adapt(..).");
        };
    }
}
