package dev.rowloom.internal.dsl.expr;

import dev.rowloom.expr.SortKey;
import dev.rowloom.internal.tree.SortItem;

/** A sort key. */
public record DefaultSortKey(SortItem sort) implements SortKey {

    @Override
    public SortKey nullsFirst() {
        return new DefaultSortKey(sort.withNulls(SortItem.NullPlace.FIRST));
    }

    @Override
    public SortKey nullsLast() {
        return new DefaultSortKey(sort.withNulls(SortItem.NullPlace.LAST));
    }

    @Override
    public SortKey insensitive() {
        return new DefaultSortKey(sort.withInsensitive(true));
    }
}
