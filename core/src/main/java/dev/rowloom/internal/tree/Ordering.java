package dev.rowloom.internal.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order by, limit and offset of a query. */
public record Ordering(
        List<Sort> sorts, @Nullable Node limit, @Nullable Node offset) {

    public static final Ordering NONE = new Ordering(List.of(), null, null);

    public Ordering withSorts(List<Sort> other) {
        return new Ordering(other, limit, offset);
    }

    public Ordering withLimit(Node other) {
        return new Ordering(sorts, other, offset);
    }

    public Ordering withOffset(Node other) {
        return new Ordering(sorts, limit, other);
    }

    public boolean isPaged() {
        return limit != null || offset != null;
    }

    void describe(Shape shape) {
        Sort.describe(sorts, shape);
        shape.optional(limit);
        shape.optional(offset);
    }

    public Ordering rewrite(Rewriter rewriter) {
        return new Ordering(
                Lists.map(sorts, sort -> sort.rewrite(rewriter)), rewriter.optional(limit), rewriter.optional(offset));
    }
}
