package dev.rowloom.fragment;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.SqlPart;

/**
 * An expression in the making, whose type is known and whose SQL is not yet.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <E> the kind of expression
 */
public interface TypedFragment<E> {

    /** Gives one engine a template of its own, over the parts that {@link #sql} is given. */
    TypedFragment<E> on(Dialect dialect, String template);

    /**
     * Promises the same value for the same row, so that Rowloom may compute it twice. Any other fragment is taken to be
     * as changeable as {@code random()}, which as a sort key rules out some plans.
     */
    TypedFragment<E> deterministic();

    /**
     * Says that the value depends on other rows of its query, as that of {@code rownum()} does, so that it is treated as
     * a window function. A template with the keyword {@code over} is one already.
     */
    TypedFragment<E> windowed();

    /**
     * Returns the expression. The template names its parts {@code {0}}, {@code {1}} and so on, each at least once.
     * Inside string literals, quoted names and comments, braces and question marks are text. Elsewhere a question mark
     * is PostgreSQL's operator, and is refused on other engines: bind a value with {@code param}.
     *
     * <p>The result and its parts are bracketed where they are operands. Never build a template from a user's text.
     *
     * @throws QueryDefinitionException if a part is missing or unused, or a quote or comment is not closed
     */
    E sql(String template, SqlPart... parts);
}
