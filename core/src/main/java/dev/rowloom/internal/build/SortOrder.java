package dev.rowloom.internal.build;

import dev.rowloom.expr.SortKey;
import dev.rowloom.internal.tree.Sort;

/** A sort key. */
record SortOrder(Sort sort) implements SortKey {

    @Override
    public SortKey nullsFirst() {
        return new SortOrder(sort.withNulls(Sort.NullPlace.FIRST));
    }

    @Override
    public SortKey nullsLast() {
        return new SortOrder(sort.withNulls(Sort.NullPlace.LAST));
    }

    @Override
    public SortKey insensitive() {
        return new SortOrder(sort.withInsensitive(true));
    }
}
