package dev.rowloom.internal.tree;

/** The rows of a query, read as one list for each row of the query around it. It stands only in a projection. */
public record NestedList(SelectNode query) implements Node {

    @Override
    public void describe(Shape shape) {
        shape.token(NestedList.class);
        query.describe(shape);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new NestedList(rewriter.select(query));
    }
}
