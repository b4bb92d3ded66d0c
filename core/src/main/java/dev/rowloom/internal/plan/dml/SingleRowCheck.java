package dev.rowloom.internal.plan.dml;

import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Subquery;
import java.util.List;

/**
 * Makes a scalar subquery with several rows an error, where the engine would quietly take the first.
 *
 * <pre>(select x from t)  ->  (select (x if count(*) is at most 1, else an error) from (select x from t) wrapped)</pre>
 */
final class SingleRowCheck extends RepeatingRewriter {

    private final DerivedTables derived;

    SingleRowCheck(DerivedTables derived) {
        this.derived = derived;
    }

    @Override
    protected Node once(Node node) {
        Node rewritten = super.once(node);
        if (!(rewritten instanceof Subquery subquery) || !subquery.scalar() || Trees.isOneGroup(subquery.query())) {
            return rewritten;
        }
        SelectNode wrapped = derived.wrap(subquery.query(), "a scalar subquery");
        Output value = wrapped.flat().outputs().get(0);
        Node checked = Operation.of(Operator.ONLY_VALUE, value.node().type(), value.node());
        return subquery.with(wrapped.withSelection(Selection.Flat.unread(List.of(value.withNode(checked)))));
    }
}
