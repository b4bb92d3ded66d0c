package dev.rowloom.internal.plan.projection;

import dev.rowloom.internal.plan.support.Nullability;
import dev.rowloom.internal.plan.support.ScopedRewriter;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;

/**
 * Drops a test for null on a column that has none, which would only keep an index from serving.
 *
 * <pre>case when a.id is not null then a.name end = ?  ->  a.name = ?</pre>
 */
final class DropNeedlessGuards extends ScopedRewriter {

    @Override
    public Node node(Node node) {
        boolean needless = node instanceof Operation guarded
                && guarded.operator() == Operator.UNLESS_NULL
                && guarded.operands().get(0) instanceof Column guard
                && guard.position() == Column.STORED
                && !(guarded.operands().get(1) instanceof Literal)
                && new Nullability(scope(), false).of(guard).level() == Nullness.Level.NEVER;
        return needless ? node(((Operation) node).operands().get(1)) : super.node(node);
    }
}
