package dev.rowloom.internal.plan.paging;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.type.Kind;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives each sort its final key, and says which keys are written as the alias of an output.
 *
 * <pre>select a + ? as total .. order by a + ?  ->  order by total</pre>
 */
final class ResolveSorts extends Rewriter {

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        List<Node> selected = select.flat().nodes();
        List<SortItem> sorts = new ArrayList<>();
        for (SortItem sort : select.ordering().sorts()) {
            Node key = sort.key();
            if (key.type().kind() == Kind.JSON) {
                throw new QueryDefinitionException(
                        "JSON cannot be a sort key, since engines order it differently. Sort by a value from extract(path, type).");
            }
            if (key instanceof NestedList) {
                throw new QueryDefinitionException(
                        "A list cannot be a sort key. Sort by the relation's count() or aggregate(..).");
            }
            if (Trees.isBareValue(key)) {
                continue; // it orders nothing, and MySQL would take a number for a position
            }
            if (sort.insensitive() && key.type().kind() == Kind.STRING) {
                sorts.add(sort.withKey(Operation.of(Operator.LOWER, key.type(), key), false));
            } else {
                sorts.add(sort.withKey(key, sort.byAlias() || (selected.contains(key) && Trees.isUnrepeatable(key))));
            }
        }
        return select.withOrdering(select.ordering().withSorts(sorts));
    }
}
