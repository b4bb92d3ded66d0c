package dev.rowloom.internal.plan.projection;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.plan.support.Nullability;
import dev.rowloom.internal.plan.support.ScopedRewriter;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;

/**
 * Makes a concatenation, a greatest or a least give null for a null operand, where the engine would pass over it.
 *
 * <pre>greatest(a, b)  ->  case when b is not null then greatest(a, b) end</pre>
 */
final class PropagateNulls extends ScopedRewriter {

    private final Engine engine;

    PropagateNulls(Engine engine) {
        this.engine = engine;
    }

    @Override
    public Node node(Node node) {
        Node result = super.node(node);
        if (result instanceof Operation operation && skipsNulls(operation.operator())) {
            for (Node operand : operation.operands()) {
                // A padding is null only if its text is, or if it is empty where that counts as null.
                if (!Nodes.applies(operand, Operator.REPEAT)
                        && new Nullability(scope(), false).of(operand).level() != Nullness.Level.NEVER) {
                    result = Operation.of(Operator.UNLESS_NULL, operation.type(), operand, result);
                }
            }
        }
        return result;
    }

    private boolean skipsNulls(Operator operator) {
        return switch (operator) {
            case CONCAT -> engine.has(Trait.CONCAT_SKIPS_NULLS);
            case GREATEST, LEAST -> engine.has(Trait.GREATEST_SKIPS_NULLS);
            default -> false;
        };
    }
}
