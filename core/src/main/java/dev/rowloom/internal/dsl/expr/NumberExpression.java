package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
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
            new Adapter(
                    BigDecimal.class, (Adapter.Rescaling) NumberExpression::withoutTrailingZeros, Function.identity()));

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
        return new NumberExpression<>(Operation.of(Operator.DIVIDE, QUOTIENT, node(), Unwrap.node(other)));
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
    public NumberExpr<T> round(int digits) {
        return wrap(Maths.round(node(), digits));
    }

    @Override
    public NumberExpr<T> ceil() {
        return wrap(Maths.whole(Operator.CEIL, node()));
    }

    @Override
    public NumberExpr<T> floor() {
        return wrap(Maths.whole(Operator.FLOOR, node()));
    }

    @Override
    public NumberExpr<Integer> sign() {
        return new NumberExpression<>(
                Operation.of(Operator.TO_INT, ValueType.INT, Operation.of(Operator.SIGN, ValueType.INT, node())));
    }

    @Override
    public NumberExpr<Double> power(double exponent) {
        return new NumberExpression<>(Maths.power(node(), Values.of(exponent, ValueType.of(Kind.DOUBLE))));
    }

    @Override
    public NumberExpr<Double> power(NumberExpr<?> exponent) {
        return new NumberExpression<>(Maths.power(node(), Unwrap.node(exponent)));
    }

    @Override
    public NumberExpr<Double> sqrt() {
        return new NumberExpression<>(Maths.sqrt(node()));
    }

    @Override
    public NumberExpr<Double> ln() {
        return new NumberExpression<>(Maths.ln(node()));
    }

    @Override
    public NumberExpr<Double> exp() {
        return new NumberExpression<>(Maths.exp(node()));
    }

    @Override
    public NumberExpr<Integer> asInt() {
        return convert(Operator.TO_INT, Kind.INT);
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
        if (kind() == Kind.DOUBLE && to == Kind.DECIMAL) {
            throw new QueryDefinitionException(
                    "A DOUBLE cannot be converted to DECIMAL, since some engines keep 15 of its"
                            + " digits and others 17. Convert it in Java with map(..), or use a fragment.");
        }
        // A cast alone would cut the fraction on some engines, and round it on others.
        Node exact = to.isInteger() ? Maths.whole(Operator.TRUNCATE, node()) : node();
        return new NumberExpression<>(Operation.of(operator, ValueType.of(to), exact));
    }

    private Kind kind() {
        return node().type().kind();
    }
}
