package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.Function;

/** The functions of numbers that need more than one operator to be the same on every engine. */
final class Maths {

    private static final ValueType DOUBLE = ValueType.of(Kind.DOUBLE);
    private static final Node ZERO = Literal.of(0);

    /** Twice ten to this power still fits a long. */
    private static final int MOST_DIGITS = 18;

    private Maths() {}

    static Node round(Node number, int digits) {
        if (digits < 0 || digits > MOST_DIGITS) {
            throw new QueryDefinitionException("round(..) is given " + digits + " digits, but takes 0 to " + MOST_DIGITS
                    + ". To round to tens, divide first.");
        }
        if (number.type().kind() == Kind.DECIMAL) {
            return Operation.of(Operator.ROUND, withScale(digits), number, Literal.constant(digits));
        }
        if (number.type().kind().isInteger()) {
            return number;
        }
        // Some engines round a double's halves to even. trunc(2x) - trunc(x) takes them away from zero, and is exact.
        long scale = BigDecimal.TEN.pow(digits).longValueExact();
        Node whole = Operation.of(Operator.SUBTRACT, DOUBLE, truncated(number, 2 * scale), truncated(number, scale));
        return Operation.of(Operator.DIVIDE, DOUBLE, whole, real(Literal.constant(scale)));
    }

    /** Applies an operator that gives a whole number of its operand's type. */
    static Node whole(Operator operator, Node number) {
        Kind kind = number.type().kind();
        return kind.isInteger() ? number : Operation.of(operator, kind == Kind.DOUBLE ? DOUBLE : withScale(0), number);
    }

    // Outside its domain a function is an error on one engine, NaN on another and null on the rest.

    static Node sqrt(Node number) {
        return within(Operator.SQRT, Operation.test(Operator.GE, real(number), ZERO), number);
    }

    static Node ln(Node number) {
        return within(Operator.LN, Operation.test(Operator.GT, real(number), ZERO), number);
    }

    static Node power(Node number, Node power) {
        Node base = real(number);
        Node exponent = real(power);
        Node notZeroToNegative =
                Operation.or(Operation.test(Operator.NE, base, ZERO), Operation.test(Operator.GE, exponent, ZERO));
        Node notNegativeToFraction = Operation.or(
                Operation.test(Operator.GE, base, ZERO),
                Operation.test(Operator.EQ, exponent, whole(Operator.FLOOR, exponent)));
        Node defined = Operation.and(notZeroToNegative, notNegativeToFraction);
        return Operation.of(Operator.POWER, DOUBLE, Operation.onlyIf(defined, base), exponent);
    }

    static Node exp(Node number) {
        return Operation.of(Operator.EXP, DOUBLE, real(number));
    }

    private static Node within(Operator function, Node domain, Node number) {
        return Operation.of(function, DOUBLE, Operation.onlyIf(domain, real(number)));
    }

    private static Node real(Node number) {
        return number.type().kind() == Kind.DOUBLE ? number : Operation.of(Operator.TO_DOUBLE, DOUBLE, number);
    }

    private static Node truncated(Node number, long factor) {
        return whole(
                Operator.TRUNCATE, Operation.of(Operator.MULTIPLY, DOUBLE, number, real(Literal.constant(factor))));
    }

    /** Engines give a rounded decimal different scales. What is computed from it inherits this, so no digit is cut. */
    private static ValueType withScale(int digits) {
        Adapter.Rescaling read = value -> {
            BigDecimal stripped = ((BigDecimal) value).stripTrailingZeros();
            return stripped.setScale(Math.max(digits, stripped.scale()), RoundingMode.UNNECESSARY);
        };
        return new ValueType(Kind.DECIMAL, false, new Adapter(BigDecimal.class, read, Function.identity()));
    }
}
