package dev.rowloom.internal.tree;

import java.util.List;

/**
 * A place in a JSON document.
 *
 * @param steps a {@code String} for each key, and an {@code Integer} for each index, counted from 0
 * @param text the same as a bound value, for the engines that take one
 */
public record JsonPath(List<Object> steps, Node text) implements Node {

    @Override
    public void describe(Shape shape) {
        shape.token(steps);
        text.describe(shape);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new JsonPath(steps, rewriter.node(text));
    }
}
