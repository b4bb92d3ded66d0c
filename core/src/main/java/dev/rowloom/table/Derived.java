package dev.rowloom.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Selectable;

/**
 * A query that serves as a table: a subquery in {@code from}, or a WITH query.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <R> what the query selects
 */
public interface Derived<R> extends Source {

    /**
     * Returns the column of this table that holds an expression of the query's projection.
     *
     * @throws QueryDefinitionException if the query does not select that expression
     */
    <E extends Expr<?>> E get(E selected);

    /** Returns the query's whole projection, with its nesting. After a left join it is null if no row matched. */
    Selectable<R> row();

    /** Returns the same query under another alias, so that one statement can use it twice. */
    Derived<R> as(String alias);
}
