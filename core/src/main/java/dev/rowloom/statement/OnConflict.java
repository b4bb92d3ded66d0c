package dev.rowloom.statement;

import dev.rowloom.Dsl;
import dev.rowloom.expr.Condition;
import java.util.function.UnaryOperator;

/**
 * What an insert does with a row whose key is taken. A clash on any other unique key is still an error, and so is a bad
 * value. Rows that were given with equal keys apply in order. Its count is that of the rows inserted or updated.
 *
 * <p>Only Rowloom implements it.
 */
public interface OnConflict {

    /** Leaves the row that is there as it is. */
    Insert doNothing();

    /** Gives the row that is there each value of the new one, but for its primary key. */
    Insert doUpdate();

    /** Updates the row that is there. A column stands for its old value, and {@link Dsl#excluded} for the new one. */
    Insert doUpdate(UnaryOperator<Assignments> update);

    /** Updates as {@link #doUpdate(UnaryOperator)} does, but only a row that passes a condition, which must not be skipped. */
    Insert doUpdate(UnaryOperator<Assignments> update, Condition where);
}
