package dev.rowloom.internal.build;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.ValueType;
import java.math.BigDecimal;

/** The aggregate functions. */
public final class Aggregates {

    private Aggregates() {}

    public static NumberExpr<Long> countAll() {
        return new NumberExpression<>(Operation.of(Operator.COUNT_ALL, ValueType.BIGINT));
    }

    public static NumberExpr<Long> count(Expr<?> value, boolean distinct) {
        Node node = Parts.node(value);
        if (distinct && node.type().kind() == Kind.JSON) {
            throw new QueryDefinitionException(
                    "countDistinct(..) cannot take JSON, since engines differ on when two documents are equal.");
        }
        return new NumberExpression<>(
                Operation.of(distinct ? Operator.COUNT_DISTINCT : Operator.COUNT, ValueType.BIGINT, node));
    }

    public static <T extends Number> NumberExpr<T> sum(Expr<?> value, SqlType<T, NumberExpr<T>> result) {
        Node node = Parts.node(value);
        ValueType type =
                node.type().kind().isInteger() ? DeclaredType.of(result).valueType() : node.type();
        return new NumberExpression<>(Operation.of(Operator.SUM, type, node));
    }

    public static NumberExpr<BigDecimal> average(Expr<?> value) {
        return new NumberExpression<>(Operation.of(Operator.AVERAGE, NumberExpression.QUOTIENT, Parts.node(value)));
    }

    public static <E extends Expr<?>> E min(E value) {
        return extreme(Operator.MIN, value);
    }

    public static <E extends Expr<?>> E max(E value) {
        return extreme(Operator.MAX, value);
    }

    private static <E extends Expr<?>> E extreme(Operator operator, E value) {
        Node node = Parts.node(value);
        Kind kind = node.type().kind();
        if (kind == Kind.BOOLEAN || kind == Kind.UUID || kind == Kind.BYTES || kind == Kind.JSON) {
            throw new QueryDefinitionException(
                    "min(..) and max(..) take numbers, text and times, since not every engine has them for " + kind
                            + ". Use orderBy(..) with limit(1), or an aggregate fragment.");
        }
        return Expression.like(value, Operation.of(operator, node.type(), node));
    }
}
