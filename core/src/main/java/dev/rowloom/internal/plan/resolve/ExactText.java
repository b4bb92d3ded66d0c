package dev.rowloom.internal.plan.resolve;

import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.type.ValueType;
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
        return subject.type().isText() && !Nodes.applies(subject, Operator.ROW);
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
                        Operation.test(
                                test.operator(),
                                Operation.of(Operator.EXACT_TEXT, left.type(), left),
                                right instanceof Subquery rows ? rows.with(narrowed(rows.query(), left)) : right));
            default -> Operation.and(test, sameUnlessNull(left, right));
        };
    }

    /** On H2 the subquery's column can ignore case whatever it is compared with. */
    private static SelectNode narrowed(SelectNode query, Node subject) {
        Node value = SelectedField.of(query.selection()).get(0).node();
        boolean plain = !query.ordering().isPaged()
                && !Trees.isGrouped(query, List.of(value))
                && !Nodes.hasWindow(value)
                && !Nodes.contains(subject, Column.class::isInstance);
        return plain ? query.withRows(query.rows().andWhere(sameUnlessNull(value, subject))) : query;
    }

    /** With a null, the plain test alone decides. */
    private static Node sameUnlessNull(Node left, Node right) {
        return Operation.chain(
                Operator.OR,
                ValueType.BOOLEAN,
                List.of(
                        Operation.test(Operator.SAME_TEXT, left, right),
                        Operation.test(Operator.IS_NULL, left),
                        Operation.test(Operator.IS_NULL, right)));
    }
}
