package dev.rowloom.internal.tree;

/**
 * The rows of a query, read as one list for each row of the query around it. It stands only in a projection.
 *
 * @param few a small number of elements that its limit does not pass, or 0. A plan may depend on it, as on no value
 */
public record NestedList(SelectNode query, int few) implements Node {

    /** A page of ten or twenty reads one more. */
    private static final int[] FEW = {3, 5, 11, 21};

    public NestedList(SelectNode query) {
        this(query, fewOf(OrderAndLimit.countOf(query.ordering().limit())));
    }

    private static int fewOf(long limit) {
        for (int few : FEW) {
            if (limit >= 0 && limit <= few) {
                return few;
            }
        }
        return 0;
    }

    public NestedList with(SelectNode other) {
        return new NestedList(other, few);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(NestedList.class);
        shape.number(few);
        query.describe(shape);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return with(rewriter.select(query));
    }
}
