package dev.rowloom.statement;

import java.util.List;
import java.util.Optional;

/**
 * Some of a query's results, in the query's order, with the cursors to their neighbours. The side that a page was
 * reached from always has a cursor, though its rows may have gone since.
 *
 * @param next the cursor for the page after this one, if there is one
 * @param previous the cursor for the page before this one, if there is one
 * @param <R> what each row is read as
 */
public record CursorPage<R>(List<R> items, Optional<String> next, Optional<String> previous) {}
