package dev.rowloom.statement;

import dev.rowloom.expr.Condition;

/**
 * A query whose last join can take a condition. A relation needs none, and any other table is refused without one.
 *
 * <p>Only Rowloom implements it.
 */
public interface Join extends From {

    /** Sets the condition of the last join. A relation's own condition is AND-ed with it. */
    From on(Condition condition);
}
