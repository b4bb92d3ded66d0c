package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.ArrayExpr;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.ValueType;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An array. */
final class ArrayExpression<T> extends Expression<List<T>, ArrayExpr<T>> implements ArrayExpr<T> {

    ArrayExpression(Node node) {
        super(node);
    }

    @Override
    ArrayExpr<T> wrap(Node other) {
        return new ArrayExpression<>(other);
    }

    @Override
    public Condition contains(T value) {
        return BooleanExpression.test(
                Operator.ARRAY_CONTAINS, node(), sought(Collections.singleton(value), "contains"));
    }

    @Override
    public Condition containsAll(Collection<? extends T> values) {
        return BooleanExpression.test(Operator.ARRAY_CONTAINS, node(), sought(values, "containsAll"));
    }

    @Override
    public Condition containsAll(Expr<List<T>> other) {
        return BooleanExpression.test(Operator.ARRAY_CONTAINS, node(), operand(other, "containsAll"));
    }

    @Override
    public Condition overlaps(Collection<? extends T> values) {
        return BooleanExpression.test(Operator.ARRAY_OVERLAPS, node(), sought(values, "overlaps"));
    }

    @Override
    public Condition overlaps(Expr<List<T>> other) {
        return BooleanExpression.test(Operator.ARRAY_OVERLAPS, node(), operand(other, "overlaps"));
    }

    @Override
    public NumberExpr<Integer> length() {
        return new NumberExpression<>(Operation.of(Operator.ARRAY_LENGTH, ValueType.INT, node()));
    }

    private Node sought(@Nullable Collection<?> values, String operator) {
        if (values == null || values.stream().anyMatch(Objects::isNull)) {
            throw new QueryDefinitionException(
                    operator + "(..) was given null, which it would never find in an array. Leave it out.");
        }
        return bound(List.copyOf(values), operator);
    }
}
