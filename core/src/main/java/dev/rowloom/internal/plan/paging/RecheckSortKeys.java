package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Aliases;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Reading;
import dev.rowloom.internal.tree.Result;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SortItem;
import java.util.List;

/**
 * A cursor cannot follow a random order, and nothing in a fragment's text tells whether it is one. So a page computes
 * each such key twice, and fails at a row where the two differ.
 *
 * <pre>order by f()  ->  select .., case when f() is not distinct from f() then 1 end .. order by f()</pre>
 */
final class RecheckSortKeys {
    private RecheckSortKeys() {}

    static SelectNode addedTo(SelectNode select, Engine engine) {
        List<Node> same = select.ordering().sorts().stream()
                .map(SortItem::key)
                // A group key is computed once, wherever it is repeated.
                .filter(key -> Trees.mayVary(key) && !select.rows().groupBy().contains(key))
                .map(key -> (Node) Operation.test(
                        Operator.IS,
                        key,
                        Trees.isGrouped(select) || Nodes.hasWindow(key)
                                ? key
                                : Operation.of(Operator.RECOMPUTED, key.type(), key)))
                .toList();
        if (same.isEmpty()) {
            return select;
        }
        List<Output> outputs = select.flat().outputs();
        Output steady = new Output(
                Aliases.beside(outputs, engine).claim("_steady"),
                Operation.when(Operation.allOf(same), Literal.ONE),
                Nullness.ANYTIME,
                true);
        Result result = select.flat().result();
        return select.withSelection(new Selection.Flat(
                Lists.append(outputs, steady),
                result.withReading(new Reading.InSteadyOrder(result.reading(), outputs.size()))));
    }
}
