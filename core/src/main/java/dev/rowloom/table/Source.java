package dev.rowloom.table;

import dev.rowloom.expr.SqlPart;

/**
 * What a query can select from or join: a table, or a {@link Derived} one. In a fragment it is written as its
 * declaration after {@code from} or {@code join}, or if the statement does not have it; otherwise as its alias.
 *
 * <p>Only Rowloom implements it.
 */
public interface Source extends SqlPart {}
