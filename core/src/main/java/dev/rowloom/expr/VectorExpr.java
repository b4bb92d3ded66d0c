package dev.rowloom.expr;

/**
 * A vector of pgvector's. Sort by a distance, with a limit, to find the nearest rows.
 *
 * <p>Only Rowloom implements it.
 */
public interface VectorExpr extends Expr<float[]> {

    /** Returns the Euclidean distance. */
    NumberExpr<Double> l2Distance(float[] other);

    /** Returns one minus the cosine of the angle between the two. */
    NumberExpr<Double> cosineDistance(float[] other);

    /** Returns the inner product with its sign turned, so that the nearest comes first. */
    NumberExpr<Double> negativeInnerProduct(float[] other);
}
