package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.Wrapping;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.StatementClauses;
import java.util.List;
import java.util.Set;

/** Rows that one scan of an index can give. A first sort key that can be null has two such ranges. */
record SortRange(Node condition, List<SortItem> sorts) {

    /** Tells whether an index could give each range of a query in its order. */
    static boolean suits(SelectNode select) {
        Node first = select.ordering().sorts().get(0).key();
        return !select.distinct()
                && !Trees.isGrouped(select)
                && !Wrapping.hasInnerHooks(select)
                && !Trees.isCostly(first)
                && Trees.freeTables(first).equals(Set.of(select.mainTable()));
    }

    /** Returns the order among the rows whose first key is null. Some engines would sort them anew by that key. */
    static List<SortItem> amongNulls(List<SortItem> sorts, Engine engine) {
        return engine.has(Trait.NO_NULL_ORDERING) || engine.has(Trait.POSITIONS_ARE_AS_STORED)
                ? sorts.subList(1, sorts.size())
                : sorts;
    }

    /** Tells whether a key is converted before it is sorted, so that its index serves only a range of its values. */
    static boolean isConverted(Node key, Engine engine) {
        return engine.has(Trait.POSITIONS_ARE_AS_STORED) && key.type().kind().isTime();
    }

    SelectNode of(SelectNode select) {
        Rows rows = select.rows();
        boolean ofGroups = Nodes.containsAggregate(condition) || Trees.isOneGroup(select);
        return select.withRows(ofGroups ? rows.andHaving(condition) : rows.andWhere(condition))
                .withOrdering(select.ordering().withSorts(sorts));
    }

    /** Returns a query that takes the first rows of each range, and then the first of those. */
    static SelectNode union(SelectNode select, List<SortRange> ranges, DerivedTables derived) {
        Wrapping wrapping = new Wrapping(select, "ranges");
        OrderAndLimit paging = select.ordering();
        SelectNode inner = wrapping.inner()
                .withOrdering(
                        new OrderAndLimit(List.of(), paging.offset() == null ? paging.limit() : paging.end(), null));
        List<SelectNode> arms = Lists.map(ranges, range -> derived.wrap(range.of(inner), "a cursor"));
        SelectNode outer =
                wrapping.around(arms.get(0).withExtras(StatementClauses.unionAll(arms.subList(1, arms.size()))));
        return outer.withOrdering(paging.withSorts(outer.ordering().sorts()));
    }
}
