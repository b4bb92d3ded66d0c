package dev.rowloom.internal.plan.optimize;

import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Indexes;
import dev.rowloom.internal.plan.support.LinkOrder;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import java.util.List;

/**
 * Spells the order of a limited subquery as its index has it, so that the engine reads the first rows and stops.
 *
 * <pre>where o.c = c.id order by placed_at desc limit 3  ->  order by o.c desc, placed_at desc limit 3</pre>
 */
final class OrderByIndex extends RepeatingRewriter {

    private final Engine engine;
    private final Indexes indexes;

    OrderByIndex(PlanContext context) {
        this.engine = context.engine();
        this.indexes = new Indexes(context.facts());
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        if (select.ordering().limit() == null || select.ordering().sorts().isEmpty() || !Trees.isRowByRow(select)) {
            return select;
        }
        SelectNode byLink = LinkOrder.of(select, indexes);
        List<Column> prefix = engine.has(Trait.ORDER_NEEDS_INDEX_PREFIX) && Trees.isCorrelated(select)
                ? indexes.prefixOfOrder(byLink)
                : null;
        if (prefix == null || !prefix.stream().allMatch(this::sortsAsItCompares)) {
            return byLink;
        }
        List<SortItem> sorts = byLink.ordering().sorts();
        return byLink.withOrdering(byLink.ordering()
                .withSorts(Lists.concat(
                        Lists.map(
                                prefix,
                                column -> new SortItem(column, sorts.get(0).direction())),
                        sorts)));
    }

    /** A text of a narrower character set is compared in the other side's collation, and may then have several values. */
    private boolean sortsAsItCompares(Column column) {
        StoredColumn stored = indexes.facts().of(column);
        return stored != null
                && stored.type().fits(column.type())
                && (stored.spelling().collation().isEmpty()
                        || stored.spelling().collation().startsWith("utf8mb4"));
    }
}
