package dev.rowloom.internal.tree;

/**
 * A table of a query, with the way that it is joined.
 *
 * @param optional whether it is left out if nothing in the statement refers to its table
 */
public record JoinNode(Type type, SourceNode source, Node on, boolean optional) {

    /** The way of joining. */
    public enum Type {
        /** The first table. */
        FROM,
        INNER,
        LEFT,
        /** A left join along a required foreign key, which matches whenever its owner is there. */
        LEFT_TOTAL,
        RIGHT,
        FULL,
        CROSS,
        CROSS_APPLY,
        OUTER_APPLY;

        public boolean hasCondition() {
            return this != FROM && this != CROSS && this != CROSS_APPLY && this != OUTER_APPLY;
        }

        public boolean isLeft() {
            return this == LEFT || this == LEFT_TOTAL;
        }

        /** Tells whether a row of the joined table stays when it matches none of the earlier tables. */
        public boolean keepsUnmatchedRight() {
            return this == RIGHT || this == FULL;
        }
    }

    public JoinNode(Type type, SourceNode source, Node on) {
        this(type, source, on, false);
    }

    public static JoinNode from(SourceNode source) {
        return new JoinNode(Type.FROM, source, Skipped.CONDITION);
    }

    /** Returns a join that matches every row if the condition is skipped. */
    public static JoinNode of(Type type, SourceNode source, Node on) {
        return new JoinNode(type, source, on == Skipped.CONDITION ? Operation.TRUE : on);
    }

    public TableRef table() {
        return source.table();
    }

    public JoinNode withType(Type other) {
        return new JoinNode(other, source, on, optional);
    }

    public JoinNode withSource(SourceNode other) {
        return new JoinNode(type, other, on, optional);
    }

    public JoinNode withOn(Node condition) {
        return new JoinNode(type, source, condition, optional);
    }

    public JoinNode withOptional(boolean droppable) {
        return new JoinNode(type, source, on, droppable);
    }

    public JoinNode rewrite(Rewriter rewriter) {
        return new JoinNode(type, rewriter.source(source), rewriter.node(on), optional);
    }
}
