package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;

/**
 * A query inside an expression.
 *
 * @param scalar whether it is a value that may turn out to have several rows
 */
public record Subquery(SelectNode query, boolean scalar, ValueType type) implements Node {

    public static Subquery rows(SelectNode query) {
        return new Subquery(query, false, ValueType.STRING);
    }

    /** Returns a flattened query of one column, which is known to give one row at most, as a value. */
    public static Subquery value(SelectNode query) {
        return new Subquery(query, false, query.flat().nodes().get(0).type());
    }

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
