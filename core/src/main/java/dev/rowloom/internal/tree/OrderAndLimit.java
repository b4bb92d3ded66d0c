package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The order by, limit and offset of a query.
 *
 * @param end the sum of the limit and the offset, if both are values. Not every engine computes a limit
 * @param deep whether the offset is a value so large that skipping its rows is most of the work
 */
public record OrderAndLimit(
        List<SortItem> sorts,
        @Nullable Node limit,
        @Nullable Node offset,
        @Nullable Node end,
        boolean deep) {

    public static final OrderAndLimit NONE = new OrderAndLimit(List.of(), null, null);

    private static final long DEEP_OFFSET = 500;

    public OrderAndLimit(List<SortItem> sorts, @Nullable Node limit, @Nullable Node offset) {
        this(sorts, limit, offset, endOf(countOf(limit), countOf(offset)), countOf(offset) >= DEEP_OFFSET);
    }

    /** Returns the number that a limit or an offset is, or -1 if it is no value. */
    static long countOf(@Nullable Node count) {
        return count instanceof Value value && value.stored() instanceof Long rows ? rows : -1;
    }

    private static @Nullable Node endOf(long limit, long offset) {
        return limit < 0 || offset < 0 ? null : Values.count(limit + Math.min(offset, Long.MAX_VALUE - limit), "limit");
    }

    public OrderAndLimit withSorts(List<SortItem> other) {
        return new OrderAndLimit(other, limit, offset, end, deep);
    }

    public OrderAndLimit withLimit(Node other) {
        return new OrderAndLimit(sorts, other, offset);
    }

    public OrderAndLimit withOffset(Node other) {
        return new OrderAndLimit(sorts, limit, other);
    }

    public boolean isPaged() {
        return limit != null || offset != null;
    }

    void describe(Shape shape) {
        SortItem.describe(sorts, shape);
        shape.optional(limit);
        shape.optional(offset);
        if (offset != null) {
            shape.optional(end);
            shape.token(deep);
        }
    }

    public OrderAndLimit rewrite(Rewriter rewriter) {
        return new OrderAndLimit(
                Lists.map(sorts, sort -> sort.rewrite(rewriter)),
                rewriter.optional(limit),
                rewriter.optional(offset),
                rewriter.optional(end),
                deep);
    }
}
