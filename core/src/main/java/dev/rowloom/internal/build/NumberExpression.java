package dev.rowloom.internal.build;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.internal.tree.Adapter;
import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.ValueType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Objects;
import java.util.function.Function;

/** A number. */
final class NumberExpression<T extends Number> extends Expression<T, NumberExpr<T>> implements NumberExpr<T> {

    /** Engines pad a quotient with different numbers of zeros, which would make equal results unequal in Java. */
    static final ValueType QUOTIENT = new ValueType(
            Kind.DECIMAL,
            false,
            new Adapter(BigDecimal.class, NumberExpression::withoutTrailingZeros, Function.identity()));

    NumberExpression(Node node) {
        super(node);
    }

    private static Object withoutTrailingZeros(Object quotient) {
        BigDecimal stripped = ((BigDecimal) quotient).stripTrailingZeros();
        return stripped.setScale(Math.max(0, stripped.scale()), RoundingMode.UNNECESSARY);
    }

    @Override
    NumberExpr<T> wrap(Node other) {
        return new NumberExpression<>(other);
    }

    private NumberExpr<T> arithmetic(Operator operator, Node other) {
        if (operator == Operator.MODULO && kind() == Kind.DOUBLE) {
            throw new QueryDefinitionException(
                    "modulo(..) is not available for doubles, since not every engine has it. Use a DECIMAL, or a fragment.");
        }
        // A quotient on either side brings its padding into the result.
        return wrap(Operation.of(
                operator,
                Objects.equals(other.type().adapter(), QUOTIENT.adapter()) ? QUOTIENT : node().type(),
                node(),
                other));
    }

    @Override
    public NumberExpr<T> add(T value) {
        return arithmetic(Operator.ADD, bound(value, "add"));
    }

    @Override
    public NumberExpr<T> add(Expr<T> other) {
        return arithmetic(Operator.ADD, operand(other, "add"));
    }

    @Override
    public NumberExpr<T> subtract(T value) {
        return arithmetic(Operator.SUBTRACT, bound(value, "subtract"));
    }

    @Override
    public NumberExpr<T> subtract(Expr<T> other) {
        return arithmetic(Operator.SUBTRACT, operand(other, "subtract"));
    }

    @Override
    public NumberExpr<T> multiply(T value) {
        return arithmetic(Operator.MULTIPLY, bound(value, "multiply"));
    }

    @Override
    public NumberExpr<T> multiply(Expr<T> other) {
        return arithmetic(Operator.MULTIPLY, operand(other, "multiply"));
    }

    @Override
    public NumberExpr<T> modulo(T value) {
        return arithmetic(Operator.MODULO, bound(value, "modulo"));
    }

    @Override
    public NumberExpr<T> modulo(Expr<T> other) {
        return arithmetic(Operator.MODULO, operand(other, "modulo"));
    }

    @Override
    public NumberExpr<BigDecimal> divide(T value) {
        return new NumberExpression<>(Operation.of(Operator.DIVIDE, QUOTIENT, node(), bound(value, "divide")));
    }

    @Override
    public NumberExpr<BigDecimal> divide(NumberExpr<?> other) {
        return new NumberExpression<>(Operation.of(Operator.DIVIDE, QUOTIENT, node(), Parts.node(other)));
    }

    @Override
    public NumberExpr<T> negate() {
        return wrap(Operation.of(Operator.NEGATE, node().type(), node()));
    }

    @Override
    public NumberExpr<T> abs() {
        return wrap(Operation.of(Operator.ABS, node().type(), node()));
    }

    @Override
    public NumberExpr<Long> asLong() {
        return convert(Operator.TO_BIGINT, Kind.BIGINT);
    }

    @Override
    public NumberExpr<BigDecimal> asDecimal() {
        return convert(Operator.TO_DECIMAL, Kind.DECIMAL);
    }

    @Override
    public NumberExpr<Double> asDouble() {
        return convert(Operator.TO_DOUBLE, Kind.DOUBLE);
    }

    private <U extends Number> NumberExpr<U> convert(Operator operator, Kind to) {
        if (kind() == to) {
            return new NumberExpression<>(node());
        }
        if (!kind().isInteger() && to != Kind.DOUBLE) {
            throw new QueryDefinitionException("A " + kind() + " cannot be converted to " + to
                    + ", since engines round differently. Convert it in Java with map(..), or use a fragment.");
        }
        return new NumberExpression<>(Operation.of(operator, ValueType.of(to), node()));
    }

    private Kind kind() {
        return node().type().kind();
    }
}
