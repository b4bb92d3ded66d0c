package dev.rowloom.internal.tree;

/** A table of a query, with the way that it is joined. */
public record JoinNode(Type type, SourceNode source, Node on) {

    /** The way of joining. */
    public enum Type {
        /** The first table. */
        FROM,
        INNER,
        LEFT,
        /** A left join along a required foreign key, which matches whenever its owner is there. */
        LEFT_TOTAL
    }

    public static JoinNode from(SourceNode source) {
        return new JoinNode(Type.FROM, source, Skipped.CONDITION);
    }

    public TableRef table() {
        return source.table();
    }

    public JoinNode withSource(SourceNode other) {
        return new JoinNode(type, other, on);
    }

    public JoinNode withOn(Node condition) {
        return new JoinNode(type, source, condition);
    }

    public JoinNode rewrite(Rewriter rewriter) {
        return new JoinNode(type, rewriter.source(source), rewriter.node(on));
    }
}
