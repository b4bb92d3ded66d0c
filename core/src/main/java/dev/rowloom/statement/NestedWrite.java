package dev.rowloom.statement;

import dev.rowloom.table.Many;

/**
 * A change to a to-many relation, for {@link Insert#with} or {@link Update#with}. It is made by {@link Many#children} or
 * {@link Many#linksBy}. It never touches a row of another parent, and leaves the rows that stay in place.
 *
 * <p>Only Rowloom implements it.
 */
public interface NestedWrite {}
