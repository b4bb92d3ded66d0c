package dev.rowloom.internal.plan.projection;

import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;

/** Removes the statements about nulls, which have served, so that a marked expression equals the bare one. */
final class DropMarks extends Rewriter {

    @Override
    public Node node(Node node) {
        return super.node(Marked.unwrap(node));
    }
}
