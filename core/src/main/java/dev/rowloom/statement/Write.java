package dev.rowloom.statement;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Selectable;

/**
 * An insert, an update or a delete. One that takes several statements is atomic.
 *
 * <p>Only Rowloom implements it.
 */
public interface Write {

    /**
     * Makes the write also give a projection of each row that it writes: as it is afterwards, or for a delete as it was.
     * Where one statement cannot do that, the table needs a primary key, by which the rows are read in the same
     * transaction. An insert gives its rows in order.
     */
    <R> Returning<R> returning(Selectable<R> projection);

    /**
     * Returns the SQL and the values that an execution would send.
     *
     * @throws QueryDefinitionException if that is not exactly one statement
     */
    Sql toSql();
}
