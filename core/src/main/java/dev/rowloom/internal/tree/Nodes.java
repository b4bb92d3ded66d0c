package dev.rowloom.internal.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Questions about an expression that do not depend on its scope. */
public final class Nodes {

    private Nodes() {}

    /** Tells whether a node passes the test, not counting those inside subqueries. */
    public static boolean contains(Node root, Predicate<Node> test) {
        List<Node> found = new ArrayList<>();
        new Rewriter() {
            @Override
            public Node node(Node node) {
                if (test.test(node)) {
                    found.add(node);
                }
                return super.node(node);
            }

            @Override
            public SelectNode select(SelectNode select) {
                return select;
            }
        }.node(root);
        return !found.isEmpty();
    }

    public static boolean isAggregate(Node node) {
        return (node instanceof Operation operation && operation.operator().form() == Operator.Form.AGGREGATE)
                || (node instanceof TemplateCall call && call.style() == SqlText.Style.AGGREGATE)
                || (node instanceof SqlText text && text.style() == SqlText.Style.AGGREGATE);
    }

    public static boolean containsAggregate(Node root) {
        return contains(root, Nodes::isAggregate);
    }
}
