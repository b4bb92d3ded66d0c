package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;

/**
 * Lets the key that breaks a relation's ties go the way of the last sort key. It comes after the hash of a cursor, in which
 * such a key has always risen.
 *
 * <pre>order by placed_at desc, id  ->  order by placed_at desc, id desc</pre>
 */
final class SettleTies extends Rewriter {

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        return select.withOrdering(
                select.ordering().withSorts(SortItem.settled(select.ordering().sorts())));
    }
}
