package dev.rowloom.internal.plan.relation;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.RawClauses;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.plan.support.Wrapping;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.Window;
import java.util.List;

/**
 * The rows of a query with lists, in a form that their children can be joined to. What must see the parents alone goes
 * into a derived table: a limit, groups, and whatever would otherwise be computed again for each child.
 *
 * @param key what tells the parents apart, also when it is compared in Java
 */
record ListParents(SelectNode query, List<Node> key) {

    static ListParents of(SelectNode query) {
        List<Node> key = query.distinct() || Trees.isGrouped(query) ? null : UniqueKeys.of(query);
        if (key == null || !key.stream().allMatch(node -> ((Column) node).position() == Column.STORED)) {
            return numbered(query);
        }
        if (takesJoins(query)) {
            return new ListParents(query, key);
        }
        Wrapping wrapping = new Wrapping(query, "parents");
        List<Node> exported = wrapping.exports().key(key);
        return new ListParents(wrapping.around(DerivedTables.materialized(wrapping.inner())), exported);
    }

    private static boolean takesJoins(SelectNode query) {
        List<Node> perParent = Lists.concat(
                Lists.append(query.flat().nodes(), query.rows().where()),
                Lists.map(query.ordering().sorts(), SortItem::key));
        return !query.ordering().isPaged()
                && !Wrapping.hasInnerHooks(query)
                && !RawClauses.mayLimit(query)
                && perParent.stream().noneMatch(Trees::isCostly)
                && query.rows().joins().stream()
                        .noneMatch(join -> Nodes.contains(join.on(), node -> node instanceof SqlText));
    }

    /** The sort keys are computed below the window, since MySQL allows no random one in it. */
    private static ListParents numbered(SelectNode query) {
        Wrapping inner = new Wrapping(query, "parents");
        SelectNode ordered = inner.around(DerivedTables.materialized(inner.inner()));
        Wrapping outer = new Wrapping(ordered.withOrdering(OrderAndLimit.NONE), "numbered");
        List<Node> number = outer.exports()
                .key(List.of(Window.rowNumber(List.of(), ordered.ordering().sorts())));
        return new ListParents(outer.around(outer.inner()), number);
    }
}
