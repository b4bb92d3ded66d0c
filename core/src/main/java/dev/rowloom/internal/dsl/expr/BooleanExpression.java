package dev.rowloom.internal.dsl.expr;

import dev.rowloom.expr.Condition;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.statement.Select;
import java.util.Collection;
import java.util.List;

/** A condition. */
public final class BooleanExpression extends Expression<Boolean, Condition> implements Condition {

    public static final Condition SKIPPED = new BooleanExpression(Skipped.CONDITION);
    private static final Condition FALSE = new BooleanExpression(Operation.FALSE);

    private final boolean ofRequest;

    public BooleanExpression(Node node) {
        this(node, false);
    }

    private BooleanExpression(Node node, boolean ofRequest) {
        super(node);
        this.ofRequest = ofRequest;
    }

    /** Returns a request's filter, of which the program cannot know whether it tests rows or groups. */
    public static Condition ofRequest(Node node) {
        return new BooleanExpression(node, true);
    }

    public static boolean isOfRequest(Condition condition) {
        return condition instanceof BooleanExpression own && own.ofRequest;
    }

    static Condition test(Operator operator, Node... operands) {
        return new BooleanExpression(Operation.test(operator, operands));
    }

    public static Condition allOf(Collection<? extends Condition> conditions) {
        return chain(Operator.AND, Unwrap.nodes(conditions));
    }

    public static Condition anyOf(Collection<? extends Condition> conditions) {
        return conditions.isEmpty() ? FALSE : chain(Operator.OR, Unwrap.nodes(conditions));
    }

    public static Condition exists(Select<?> subquery) {
        return test(Operator.EXISTS, Unwrap.part(subquery));
    }

    private static Condition chain(Operator operator, List<Node> operands) {
        return new BooleanExpression(Operation.chain(operator, ValueType.BOOLEAN, operands));
    }

    @Override
    Condition wrap(Node other) {
        return new BooleanExpression(other);
    }

    @Override
    public Condition and(Condition other) {
        return chain(Operator.AND, List.of(node(), Unwrap.node(other)));
    }

    @Override
    public Condition or(Condition other) {
        return chain(Operator.OR, List.of(node(), Unwrap.node(other)));
    }

    @Override
    public Condition negate() {
        return test(Operator.NOT, node());
    }

    @Override
    public Condition onlyWhen(boolean flag) {
        return flag ? this : SKIPPED;
    }

    @Override
    public Condition trueWhenNoValue() {
        return test(Operator.UNLESS_SKIPPED, node(), Operation.TRUE);
    }

    @Override
    public Condition falseWhenNoValue() {
        return test(Operator.UNLESS_SKIPPED, node(), Operation.FALSE);
    }
}
