package dev.rowloom.internal.tree;

import java.util.List;

/**
 * What an insert does with a row whose unique key is taken.
 *
 * @param assignments none to do nothing
 * @param where which of the rows that are there get updated
 */
public record Conflict(List<Column> key, List<WriteNode.Assignment> assignments, Node where) {

    /** The variable that counts the rows which an upsert leaves as they are, where the driver's count does not tell. */
    public static final String KEPT_ROWS = "@rowloom_kept";

    /** Tells whether a row can be neither inserted nor updated. */
    public boolean mayKeepRow() {
        return assignments.isEmpty() || where != Skipped.CONDITION;
    }

    void describe(Shape shape) {
        shape.nodes(List.copyOf(key));
        WriteNode.Assignment.describe(assignments, shape);
        where.describe(shape);
    }

    public Conflict rewrite(Rewriter rewriter) {
        return new Conflict(key, WriteNode.Assignment.rewrite(assignments, rewriter), rewriter.node(where));
    }
}
