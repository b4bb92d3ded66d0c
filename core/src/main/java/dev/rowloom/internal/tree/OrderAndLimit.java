package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order by, limit and offset of a query. */
public record OrderAndLimit(
        List<SortItem> sorts,
        @Nullable Node limit,
        @Nullable Node offset) {

    public static final OrderAndLimit NONE = new OrderAndLimit(List.of(), null, null);

    public OrderAndLimit withSorts(List<SortItem> other) {
        return new OrderAndLimit(other, limit, offset);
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
    }

    public OrderAndLimit rewrite(Rewriter rewriter) {
        return new OrderAndLimit(
                Lists.map(sorts, sort -> sort.rewrite(rewriter)), rewriter.optional(limit), rewriter.optional(offset));
    }
}
