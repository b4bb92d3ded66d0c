package dev.rowloom.statement;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Variable;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.Source;
import dev.rowloom.table.WriteRule;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A delete.
 *
 * <pre>{@code
 * long deleted = db.deleteFrom(TRACK).where(TRACK.album().title.eq("Loose Threads")).executeDelete();
 * }</pre>
 *
 * <p>Only Rowloom implements it.
 */
public interface Delete extends Write {

    /** Narrows the delete to the rows that have a match in another table. The join can stand in for {@code where}. */
    Delete join(Source source, Condition on);

    /**
     * Makes the write fail with an {@link AffectedRowsException}, and undoes it, unless it affects so many rows. If it
     * affected none, a transaction around it can go on, unless it is in a batch.
     */
    Delete expectingRows(long rows);

    /** Bounds the affected rows as {@link #expectingRows(long)} does. Both bounds are included. */
    Delete expectingRows(long least, long most);

    /** Says which rows go. Repeats are AND-ed. With no condition, or only skipped ones, the delete is refused. */
    Delete where(Condition condition);

    /** Lets the delete remove every row if it has no condition. */
    Delete allowingNoWhere();

    /** Gives a variable its value, which may be null if the variable's type is optional. */
    <T> Delete bind(Variable<T, ?> variable, @Nullable T value);

    /** Names the statement for logs, metrics and errors. */
    Delete named(String name);

    /** Leaves a row filter of the connection out of this statement, its subqueries and its nested writes. */
    Delete withoutRowFilter(RowFilter filter);

    /** Leaves a write rule of the connection out of this statement, and with a soft deletion its row filter too. */
    Delete withoutWriteRule(WriteRule rule);

    /** Adds raw SQL at fixed points of the statement, or names it. Repeats add up, in order. */
    Delete customizeQuery(UnaryOperator<DeleteCustomization> customization);

    /** Runs the delete and returns the number of rows removed. Outside a transaction it is committed. Under
     * {@linkplain WriteRule#softDelete(Expr, Expr) soft deletion} it is an update, and {@link #returning} gives the rows as that leaves them. */
    long executeDelete();
}
