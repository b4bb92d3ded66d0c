package dev.rowloom.dynamic;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.statement.Select;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A request applied to a query, whose names and values have been checked. It is immutable, and each call runs it anew.
 * The request can only narrow the query's own conditions, and row filters hold in every statement.
 *
 * <p>A page runs one statement for its results, one for its total unless that is plain from the page, and one for each
 * facet, all within {@link Limit#MAX_SECONDS}. For them to see one snapshot, run them in a repeatable-read transaction.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <R> what each row is read as
 * @see Select#search
 */
public interface Search<R> {

    /**
     * Returns a page of the projection's own objects: by number if the request has a {@code page}, and else by cursor.
     * Cursors follow the rule of {@link Select#executeSelectAfter}.
     *
     * @throws InvalidQueryException if the request has {@code fields} or a wrong cursor, or the page passes a limit
     * @throws QueryDefinitionException if the objects would show a field that the projection hides. Use {@link
     *     #executePickedPage()} then
     */
    SearchPage<R> executePage();

    /**
     * Returns a page as {@link #executePage()} does, of the fields that the request picks, or of all that are not hidden.
     * What is not picked is not selected.
     *
     * @throws InvalidQueryException if the cursor is wrong, or the page passes a limit
     */
    SearchPage<Picked<R>> executePickedPage();

    /**
     * Counts the results of all pages.
     *
     * @throws InvalidQueryException if that takes longer than {@link Limit#MAX_SECONDS}
     */
    long executeCount();

    /**
     * Returns the results of all pages in order, as they arrive, for an export. The request's paging, total and facets
     * are ignored. The results are counted first, so an export that is too large fails before it starts. The stream
     * holds a connection as {@link Select#executeSelectStream()} does, so use it in {@code try} with resources.
     *
     * @throws InvalidQueryException if the request has {@code fields}, or passes {@link Limit#MAX_EXPORT_RESULTS}. The
     *     stream throws one once it passes {@link Limit#MAX_EXPORT_SECONDS}
     * @throws QueryDefinitionException if the objects would show a field that the projection hides
     */
    Stream<R> executeStream();

    /** Returns the picked fields of every result, as {@link #executeStream()} returns the objects. */
    Stream<Picked<R>> executePickedStream();

    /** Hands each result of {@link #executeStream()} to the action, in order, and always releases the connection. */
    void executeEach(Consumer<? super R> action);

    /** Hands each result of {@link #executePickedStream()} to the action, in order, and always releases the connection. */
    void executePickedEach(Consumer<? super Picked<R>> action);
}
