package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import java.util.List;

/**
 * A CASE that gives each of many rows its own value, which is bound as if it were assigned to a column.
 *
 * @param pairs a condition, then the value for the row that passes it, and so on
 * @param otherwise what also gives the values their type
 */
public record PerRow(List<Node> pairs, Node otherwise) implements Node {

    @Override
    public ValueType type() {
        return otherwise.type();
    }

    @Override
    public void describe(Shape shape) {
        shape.token(PerRow.class);
        shape.nodes(pairs);
        otherwise.describe(shape);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new PerRow(rewriter.nodes(pairs), rewriter.node(otherwise));
    }
}
