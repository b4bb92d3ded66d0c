package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rebuilds a tree. A step overrides the methods for what it changes, and calls {@code super} to go deeper. */
public abstract class Rewriter {

    public Node node(Node node) {
        return node.rewrite(this);
    }

    public SelectNode select(SelectNode select) {
        return select.rewrite(this);
    }

    public WriteNode write(WriteNode write) {
        return write.rewrite(this);
    }

    public SourceNode source(SourceNode source) {
        return source.rewrite(this);
    }

    public StatementNode statement(StatementNode statement) {
        return statement instanceof SelectNode select ? select(select) : write((WriteNode) statement);
    }

    public final List<Node> nodes(List<Node> nodes) {
        return Lists.map(nodes, this::node);
    }

    public final @Nullable Node optional(@Nullable Node node) {
        return node == null ? null : node(node);
    }
}
