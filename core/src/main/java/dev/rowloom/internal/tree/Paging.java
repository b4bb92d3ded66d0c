package dev.rowloom.internal.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a statement is run as a page, or as the total of one.
 *
 * @param position for a cursor, the value of each sort key, with {@link Skipped} for a null; none for the first page
 * @param inclusive whether a row at the position belongs to the page
 * @param rowLimit the most rows to fetch with the page's lists
 * @param totalOrder whether the query's own order already has no ties, so that no key is appended
 */
public record Paging(
        Mode mode,
        List<Node> position,
        boolean inclusive,
        @Nullable Node rowLimit,
        boolean totalOrder) {

    public static final Paging NONE = new Paging(Mode.NONE, null);
    public static final Paging IN_TOTAL_ORDER = new Paging(Mode.NONE, List.of(), false, null, true);

    /** What is run. */
    public enum Mode {
        NONE,
        OFFSET,
        COUNT,
        FORWARD,
        BACKWARD;

        public boolean isByCursor() {
            return this == FORWARD || this == BACKWARD;
        }
    }

    public Paging(Mode mode, @Nullable Node rowLimit) {
        this(mode, List.of(), false, rowLimit, false);
    }

    void describe(Shape shape) {
        shape.token(mode);
        if (mode != Mode.NONE) {
            shape.nodes(position);
            shape.token(inclusive);
            shape.token(totalOrder);
            shape.optional(rowLimit);
        }
    }

    Paging rewrite(Rewriter rewriter) {
        return new Paging(mode, rewriter.nodes(position), inclusive, rewriter.optional(rowLimit), totalOrder);
    }
}
