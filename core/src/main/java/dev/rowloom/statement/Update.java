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
 * An update. Every expression sees the row as it was before, and the last value set for a column wins,
 * but a record never replaces one that was set by name.
 *
 * <pre>{@code
 * long changed = db.update(ALBUM).set(ALBUM.released, 2024).where(ALBUM.id.eq(id)).executeUpdate();
 * }</pre>
 *
 * <p>Only Rowloom implements it.
 */
public interface Update extends Write {

    /** Sets a column of the table to a bound value, which may be null if the column is optional. */
    <T> Update set(Expr<T> column, @Nullable T value);

    /** Sets a column of the table to an expression. */
    <T> Update set(Expr<T> column, Expr<T> value);

    /** Sets an optional column to null. */
    Update setNull(Expr<?> column);

    /** Sets a column unless the value is null. The empty string is a value. */
    <T> Update setIfNotNull(Expr<T> column, @Nullable T value);

    /**
     * Sets a column for each component of a record, matched as by {@link Insert#set(Object)}. If the record has the
     * primary key, that is not set but says which row changes. A computed column is passed over. If it has
     * the table's {@linkplain WriteRule#version(Expr) version}, the row must have the same, and unless {@code expectingRows}
     * says otherwise, an update of no row throws {@link AffectedRowsException}.
     */
    Update set(Object record);

    /**
     * Leaves properties out of the records that {@link #set(Object)} and {@link #setIfNotNull(Object)} take, such as a reference
     * back to the parent. It must come before them, and each record must have those properties.
     */
    Update ignoring(String... names);

    /** Sets columns as {@link #set(Object)} does, but not those whose value is null. The empty string is a value. */
    Update setIfNotNull(Object record);

    /**
     * Narrows the update to the rows that have a match in another table, which its values and conditions can use. The
     * join can stand in for {@code where}. Reading a value for a row with several matches is an error.
     */
    Update join(Source source, Condition on);

    /**
     * Adds a change to a relation of the row that is updated, of which there must not be several. Repeats apply in
     * order. The update need not set a column.
     */
    Update with(NestedWrite change);

    /**
     * Makes the write fail with an {@link AffectedRowsException}, and undoes it, unless it affects so many rows. If it
     * affected none, a transaction around it can go on, unless it is in a batch.
     */
    Update expectingRows(long rows);

    /** Bounds the affected rows as {@link #expectingRows(long)} does. Both bounds are included. */
    Update expectingRows(long least, long most);

    /** Says which rows change. Repeats are AND-ed. With no condition, or only skipped ones, the update is refused. */
    Update where(Condition condition);

    /** Lets the update change every row if it has no condition. */
    Update allowingNoWhere();

    /** Gives a variable its value, which may be null if the variable's type is optional. */
    <T> Update bind(Variable<T, ?> variable, @Nullable T value);

    /** Names the statement for logs, metrics and errors. */
    Update named(String name);

    /** Leaves a row filter of the connection out of this statement, its subqueries and its nested writes. */
    Update withoutRowFilter(RowFilter filter);

    /** Leaves a write rule of the connection out of this statement and its nested writes, and with a soft deletion its row filter too. */
    Update withoutWriteRule(WriteRule rule);

    /** Adds raw SQL at fixed points of the statement, or names it. Repeats add up, in order. */
    Update customizeQuery(UnaryOperator<UpdateCustomization> customization);

    /**
     * Runs the update and returns the number of rows that matched. Outside a transaction it is committed. One that sets no column returns 0 and sends no SQL, unless a nested write or {@code expectingRows} needs the
     * rows that match. {@link #returning} gives those too.
     */
    long executeUpdate();
}
