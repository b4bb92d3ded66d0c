package dev.rowloom.internal.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a statement is run as a page, or as the total of one.
 *
 * @param position for a cursor, the value of each sort key, with {@link Skipped} for a null; none for the first page
 * @param inclusive whether a row at the position belongs to the page
 * @param rowLimit the most rows to fetch with the page's lists
 */
public record Paging(
        Mode mode,
        List<Node> position,
        boolean inclusive,
        @Nullable Node rowLimit) {

    public static final Paging NONE = new Paging(Mode.NONE, null);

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
        this(mode, List.of(), false, rowLimit);
    }

    void describe(Shape shape) {
        shape.token(mode);
        if (mode != Mode.NONE) {
            shape.nodes(position);
            shape.token(inclusive);
            shape.optional(rowLimit);
        }
    }

    Paging rewrite(Rewriter rewriter) {
        return new Paging(mode, rewriter.nodes(position), inclusive, rewriter.optional(rowLimit));
    }
}
