package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** An operator, function or aggregate with its operands. */
public record Operation(Operator operator, List<Node> operands, ValueType type) implements Node {

    public static final Operation TRUE = test(Operator.TRUE);
    public static final Operation FALSE = test(Operator.FALSE);

    public static Operation of(Operator operator, ValueType type, Node... operands) {
        return new Operation(operator, List.of(operands), type);
    }

    public static Operation test(Operator operator, Node... operands) {
        return of(operator, ValueType.BOOLEAN, operands);
    }

    /** Joins operands by AND, OR or CONCAT in one flat node, so that a long chain is not a deep tree. */
    public static Node chain(Operator operator, ValueType type, List<Node> operands) {
        if (operands.size() == 2
                && operands.get(0) instanceof Operation start
                && start.operator == operator
                && operands.get(1) != Skipped.CONDITION
                && !Nodes.applies(operands.get(1), operator)) {
            return new Operation(operator, Lists.append(start.operands, operands.get(1)), type);
        }
        List<Node> flat = new ArrayList<>(operands.size());
        for (Node operand : operands) {
            if (operand instanceof Operation inner && inner.operator == operator) {
                flat.addAll(inner.operands);
            } else if (operand != Skipped.CONDITION) {
                flat.add(operand);
            }
        }
        return switch (flat.size()) {
            case 0 -> Skipped.CONDITION;
            case 1 -> flat.get(0);
            default -> new Operation(operator, Collections.unmodifiableList(flat), type);
        };
    }

    public static Node and(Node left, Node right) {
        return left == Skipped.CONDITION ? right : chain(Operator.AND, ValueType.BOOLEAN, List.of(left, right));
    }

    public static Node allOf(List<Node> conditions) {
        return chain(Operator.AND, ValueType.BOOLEAN, conditions);
    }

    public static Node or(Node left, Node right) {
        return chain(Operator.OR, ValueType.BOOLEAN, List.of(left, right));
    }

    /** Returns the value where the condition holds and null elsewhere, or the value itself if that is skipped. */
    public static Node when(Node condition, Node value) {
        return condition == Skipped.CONDITION ? value : of(Operator.WHEN, value.type(), condition, value);
    }

    /** Returns a value that a user's expression has only where the condition holds, and that is therefore optional. */
    public static Node onlyIf(Node condition, Node value) {
        return of(Operator.CASE, value.type(), condition, value);
    }

    /** Returns several values as one operand of a comparison. */
    public static Node row(List<? extends Node> values) {
        return values.size() == 1 ? values.get(0) : new Operation(Operator.ROW, List.copyOf(values), ValueType.STRING);
    }

    /** Returns the conditions that must all hold for this one to hold. */
    public static List<Node> conjuncts(Node condition) {
        if (condition == Skipped.CONDITION) {
            return List.of();
        }
        return condition instanceof Operation and && and.operator == Operator.AND ? and.operands : List.of(condition);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(operator);
        shape.type(type);
        shape.nodes(operands);
    }

    @Override
    public Operation rewrite(Rewriter rewriter) {
        return new Operation(operator, rewriter.nodes(operands), type);
    }

    public static Node pairwise(Operator comparison, List<? extends Node> left, List<? extends Node> right) {
        return allOf(IntStream.range(0, left.size())
                .<Node>mapToObj(i -> test(comparison, left.get(i), right.get(i)))
                .toList());
    }
}
