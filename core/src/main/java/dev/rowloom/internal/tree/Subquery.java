package dev.rowloom.internal.tree;

/**
 * A query inside an expression.
 *
 * @param scalar whether it stands for one value, rather than for a set of rows
 */
public record Subquery(SelectNode query, boolean scalar, ValueType type) implements Node {

    public Subquery with(SelectNode other) {
        return new Subquery(other, scalar, type);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(Subquery.class);
        shape.token(scalar);
        query.describe(shape);
    }

    @Override
    public Subquery rewrite(Rewriter rewriter) {
        return with(rewriter.select(query));
    }
}
