package dev.rowloom.statement;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.table.Source;

/**
 * A query that has its tables but no projection yet.
 *
 * <p>Only Rowloom implements it.
 */
public interface From {

    /** Joins a table, and keeps only the rows that match. A join that equals an earlier one is dropped. */
    Join innerJoin(Source source);

    /** Joins a table, whose columns become optional. A join that equals an earlier one is dropped. */
    Join leftJoin(Source source);

    /**
     * Joins as {@link #innerJoin} does, but only if the finished statement uses the table, in any clause, fragment or other
     * join that stays. Left out, the join neither drops nor multiplies rows, so use it where it would do neither.
     */
    Join optionalInnerJoin(Source source);

    /** Joins as {@link #leftJoin} does, but only if the table is used, as for {@link #optionalInnerJoin}. */
    Join optionalLeftJoin(Source source);

    /** Joins a table and keeps all its rows, so the columns of every earlier table become optional. */
    Join rightJoin(Source source);

    /** Joins a table and keeps the unmatched rows of both sides, so the columns of both become optional. */
    Join fullJoin(Source source);

    /** Pairs each row with every row of a table. */
    From crossJoin(Source source);

    /**
     * Joins a subquery made by {@link Select#asTable}, which may use the tables before it, and keeps only the rows for
     * which it gives one. It needs no {@code on}. A relation is joined as by {@link #innerJoin}.
     */
    Join joinLateral(Source source);

    /** Joins as {@link #joinLateral} does, but keeps every row, so the subquery's columns become optional. */
    Join leftJoinLateral(Source source);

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
