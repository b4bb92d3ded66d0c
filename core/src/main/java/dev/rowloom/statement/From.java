package dev.rowloom.statement;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.table.Source;

/** A query that has its tables but no projection yet. */
public interface From {

    /** Joins a table, and keeps only the rows that match. A join that equals an earlier one is dropped. */
    Join innerJoin(Source source);

    /** Joins a table, whose columns become optional. A join that equals an earlier one is dropped. */
    Join leftJoin(Source source);

    /** Filters rows. Repeats are AND-ed. */
    From where(Condition condition);

    /**
     * Groups rows. Repeats append. Outside aggregates a query can then use only the keys, and the columns of a table
     * whose primary key is among them, with its to-one relations.
     */
    From groupBy(Expr<?>... keys);

    /** Filters groups. Repeats are AND-ed. */
    From having(Condition condition);

    /** Says what each row is read as. */
    <R> Select<R> select(Selectable<R> projection);
}
