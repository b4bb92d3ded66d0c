package dev.rowloom.internal.plan.finish;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.type.ValueType;
import java.util.List;

/**
 * Puts an aggregate into the first column of a query that is one group, where {@code having} alone does not make it one.
 *
 * <pre>select 1 from t having ..  ->  select case when count(*) is not null then 1 end from t having ..</pre>
 */
final class SelectAnAggregate extends Rewriter {

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        if (!Trees.isOneGroup(select) || select.flat().nodes().stream().anyMatch(Nodes::containsAggregate)) {
            return select;
        }
        List<Output> outputs = select.flat().outputs();
        Node first = outputs.get(0).node();
        Node counted = Operation.of(
                Operator.UNLESS_NULL, first.type(), Operation.of(Operator.COUNT_ALL, ValueType.BIGINT), first);
        // One row needs no order, and a sort key may be the column that has just changed.
        return select.withSelection(select.flat()
                        .with(Lists.replace(outputs, 0, outputs.get(0).withNode(counted))))
                .withOrdering(select.ordering().withSorts(List.of()));
    }
}
