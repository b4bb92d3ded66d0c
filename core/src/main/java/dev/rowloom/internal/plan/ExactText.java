package dev.rowloom.internal.plan;

import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.ValueType;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Makes a test for equal texts hold only for the same characters. The plain test stays, for the index.
 *
 * <pre>owner = ?  ->  owner = ? and cast(owner as binary) = cast(? as binary)</pre>
 */
final class ExactText {
    private static final Set<Operator> EQUALITIES =
            EnumSet.of(Operator.EQ, Operator.NE, Operator.IS, Operator.IS_NOT, Operator.IN_LIST, Operator.IN_QUERY);

    private ExactText() {}

    static boolean suits(Operation test) {
        if (!EQUALITIES.contains(test.operator())) {
            return false;
        }
        Node subject = test.operands().get(0);
        return subject.type().kind() == Kind.STRING
                && subject.type().labels() == null
                && !Nodes.applies(subject, Operator.ROW);
    }

    static Node of(Operation test) {
        Node left = test.operands().get(0);
        Node right = test.operands().get(1);
        return switch (test.operator()) {
            case NE -> Operation.test(Operator.NOT, of(Operation.test(Operator.EQ, left, right)));
            case IS_NOT -> Operation.test(Operator.NOT, of(Operation.test(Operator.IS, left, right)));
            case IN_LIST, IN_QUERY ->
                Operation.and(
                        test,
                        Operation.test(test.operator(), Operation.of(Operator.EXACT_TEXT, left.type(), left), right));
            // With a null, the plain test alone decides.
            default ->
                Operation.and(
                        test,
                        Operation.chain(
                                Operator.OR,
                                ValueType.BOOLEAN,
                                List.of(
                                        Operation.test(Operator.SAME_TEXT, left, right),
                                        Operation.test(Operator.IS_NULL, left),
                                        Operation.test(Operator.IS_NULL, right))));
        };
    }
}
