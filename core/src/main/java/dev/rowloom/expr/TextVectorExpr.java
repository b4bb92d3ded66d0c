package dev.rowloom.expr;

/**
 * The words of a document, for PostgreSQL's full-text search. A query is any text, as people type it into a search box: it can
 * have {@code "phrases"}, {@code or} and {@code -word}. A configuration, such as {@code english}, must be the one that made the words.
 *
 * <p>Only Rowloom implements it.
 */
public interface TextVectorExpr extends Expr<String> {

    /** Tests that the document matches the query. A GIN index serves it. */
    Condition matches(String configuration, String query);

    /** Returns how well the document matches the query. Higher is better. */
    NumberExpr<Double> rank(String configuration, String query);
}
