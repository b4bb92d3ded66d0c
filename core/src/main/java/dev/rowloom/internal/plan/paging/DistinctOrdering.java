package dev.rowloom.internal.plan.paging;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Aliases;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.text.UniqueNames;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.type.Kind;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes every sort key of a distinct query one of its outputs, as engines demand. A key that is computed from the
 * outputs is added as a hidden one; any other has no one value for a distinct row, and is refused.
 *
 * <pre>select distinct name .. order by lower(name)  ->  select distinct name, lower(name) as _sort .. order by _sort</pre>
 */
final class DistinctOrdering extends RepeatingRewriter {

    private final Engine engine;
    private final DerivedTables derived;

    DistinctOrdering(Engine engine, DerivedTables derived) {
        this.engine = engine;
        this.derived = derived;
    }

    @Override
    protected Node once(Node node) {
        Node rewritten = super.once(node);
        if (rewritten instanceof Subquery subquery
                && subquery.query().flat().outputs().stream().anyMatch(Output::hidden)) {
            return subquery.with(
                    derived.wrap(subquery.query(), "a distinct subquery that is ordered by an expression"));
        }
        return rewritten;
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        if (!select.distinct()) {
            return select;
        }
        List<Output> outputs = new ArrayList<>(select.flat().outputs());
        List<Node> selected = new ArrayList<>(Lists.map(outputs, Output::node));
        if (selected.stream().anyMatch(node -> node.type().kind() == Kind.JSON)) {
            throw new QueryDefinitionException(
                    "A distinct query cannot select JSON, since engines differ on when two documents are equal. Group by a key instead.");
        }
        requireSelectedSorts(select);
        UniqueNames aliases = Aliases.beside(outputs, engine);
        for (SortItem sort : select.ordering().sorts()) {

            if (!selected.contains(sort.key())) {
                selected.add(sort.key());
                outputs.add(new Output(aliases.claim("_sort"), sort.key(), Nullness.ANYTIME, true));
            }
        }
        List<SortItem> sorts = Lists.map(select.ordering().sorts(), sort -> sort.withKey(sort.key(), true));
        return select.withSelection(select.flat().with(outputs))
                .withOrdering(select.ordering().withSorts(sorts));
    }

    static void requireSelectedSorts(SelectNode select) {
        List<Node> selected = select.flat().nodes();
        if (select.distinct()
                && !select.ordering().sorts().stream().allMatch(sort -> isComputedFrom(sort.key(), selected))) {
            throw new QueryDefinitionException(
                    "A distinct query can be ordered only by what it selects. Select the sort key too, or group by the fields and sort by an aggregate.");
        }
    }

    private static boolean isComputedFrom(Node key, List<Node> selected) {
        if (key instanceof Operation guarded && guarded.operator() == Operator.UNLESS_NULL && !selected.contains(key)) {
            return isComputedFrom(guarded.operands().get(1), selected); // the query selects whether the object exists
        }
        return selected.contains(key)
                || key instanceof Slot
                || key instanceof Literal
                || (key instanceof Operation operation
                        && !Nodes.isAggregate(operation)
                        && operation.operands().stream().allMatch(operand -> isComputedFrom(operand, selected)));
    }
}
