package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;

/**
 * Drops the test that a JSON value is an array, where a path finds no element in any other value.
 *
 * <pre>case when (doc is an array) then doc -> 0 end  ->  doc -> 0</pre>
 */
final class DropArrayGuards extends Rewriter {

    @Override
    public Node node(Node node) {
        return node instanceof Operation guard && guard.operator() == Operator.IF_JSON_ARRAY
                ? node(guard.operands().get(2))
                : super.node(node);
    }
}
