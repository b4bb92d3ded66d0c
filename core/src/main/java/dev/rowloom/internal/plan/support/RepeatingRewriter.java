package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Subquery;
import java.util.HashMap;
import java.util.Map;

/**
 * A step that gives equal subqueries one result, although it makes new tables. Later steps know a group key, a distinct
 * column or a sort key only by its being equal to what is selected.
 */
public abstract class RepeatingRewriter extends Rewriter {
    private final Map<Node, Node> results = new HashMap<>();

    @Override
    public final Node node(Node node) {
        boolean query = node instanceof Subquery
                || (node instanceof Operation test && test.operands().stream().anyMatch(Subquery.class::isInstance));
        if (!query) {
            return once(node);
        }
        Node result = results.get(node);
        if (result == null) {
            result = once(node);
            results.put(node, result);
        }
        return result;
    }

    /** Rewrites a node, in a way that must not depend on where it stands. */
    protected Node once(Node node) {
        return node.rewrite(this);
    }
}
