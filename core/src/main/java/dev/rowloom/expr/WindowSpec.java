package dev.rowloom.expr;

/**
 * The rows that a window function sees: those of the current row's partition, in an order, within a frame. It sees them
 * after {@code where} and grouping, and before a limit or a cursor.
 *
 * <p>With no frame, an aggregate takes the whole partition, or, if there is an order, the rows up to the current one and
 * its ties. Ranks, {@code lag} and {@code lead} ignore the frame.
 *
 * <p>Only Rowloom implements it.
 */
public interface WindowSpec {

    /** The start of the partition, as the start of a frame. */
    long UNBOUNDED_PRECEDING = Long.MIN_VALUE;

    /** The current row, which in a range includes its ties. */
    long CURRENT_ROW = 0;

    /** The end of the partition, as the end of a frame. */
    long UNBOUNDED_FOLLOWING = Long.MAX_VALUE;

    /** Keeps rows apart that differ in these keys. Repeats append. */
    WindowSpec partitionBy(Expr<?>... keys);

    /** Orders each partition. Repeats append. Rows that tie come in any order, so end with a unique key if that matters. */
    WindowSpec orderBy(SortKey... keys);

    /**
     * Sets the frame by numbers of rows, which are negative before the current one: {@code rowsBetween(-2, CURRENT_ROW)}
     * has up to three rows. Both ends are included, and the window needs an order.
     */
    WindowSpec rowsBetween(long from, long to);

    /**
     * Sets the frame by distances from the current row's sort key, which are negative before it. With an end other than
     * the three constants, the window needs exactly one sort key: a number, or a date, whose distances are days.
     */
    WindowSpec rangeBetween(long from, long to);
}
