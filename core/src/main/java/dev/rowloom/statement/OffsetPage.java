package dev.rowloom.statement;

import java.util.List;

/**
 * Some of a query's results.
 *
 * @param count how many results the query has without its limit and offset
 * @param <R> what each row is read as
 */
public record OffsetPage<R>(List<R> items, long count) {}
