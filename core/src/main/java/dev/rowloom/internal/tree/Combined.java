package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;

/** One output of a {@link Combination} whose arms are still in its {@code from}: what each of the two gives for it. */
public record Combined(Node left, Node right) implements Node {

    @Override
    public ValueType type() {
        return left.type();
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new Combined(rewriter.node(left), rewriter.node(right));
    }
}
