package dev.rowloom.internal.tree;

import java.util.List;

/**
 * The new value of a column, where one update gives each row its own.
 *
 * @param pairs a key, then the value for the row that has it, and so on
 * @param otherwise the column itself, which also gives the values their type
 */
public record ByKey(Node key, List<Node> pairs, Node otherwise) implements Node {

    @Override
    public ValueType type() {
        return otherwise.type();
    }

    @Override
    public void describe(Shape shape) {
        shape.token(ByKey.class);
        key.describe(shape);
        shape.nodes(pairs);
        otherwise.describe(shape);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new ByKey(rewriter.node(key), rewriter.nodes(pairs), rewriter.node(otherwise));
    }
}
