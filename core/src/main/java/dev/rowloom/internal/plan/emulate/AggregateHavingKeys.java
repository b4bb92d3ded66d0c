package dev.rowloom.internal.plan.emulate;

import dev.rowloom.internal.plan.support.GroupedUses;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;

/**
 * Reads a group key in {@code having} through {@code min}, which gives the same value, where the engine can miss it.
 *
 * <pre>group by a + b having a + b = 1  ->  group by a + b having min(a + b) = 1</pre>
 */
final class AggregateHavingKeys extends Rewriter {

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        Rows rows = select.rows();
        Node having = new GroupedUses(rows) {
            @Override
            protected Node key(Node key) {
                return Operation.of(Operator.MIN, key.type(), key);
            }
        }.node(rows.having());
        return select.withRows(new Rows(rows.joins(), rows.where(), rows.groupBy(), having));
    }
}
