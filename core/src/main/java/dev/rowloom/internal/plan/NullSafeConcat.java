package dev.rowloom.internal.plan;

import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;

/** Makes a concatenation with a null give null, where the engine takes a null for the empty string. */
final class NullSafeConcat extends ScopedRewriter {

    @Override
    public Node node(Node node) {
        Node result = super.node(node);
        if (result instanceof Operation concat && concat.operator() == Operator.CONCAT) {
            for (Node operand : concat.operands()) {
                if (new Nullability(scope(), false).of(operand).level() != Nullness.Level.NEVER) {
                    result = Operation.of(Operator.UNLESS_NULL, concat.type(), operand, result);
                }
            }
        }
        return result;
    }
}
