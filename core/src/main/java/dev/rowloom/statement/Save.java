package dev.rowloom.statement;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.RowCountException;
import dev.rowloom.execution.RecordValidator;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Variable;
import dev.rowloom.projection.Projection;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.WriteRule;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Saves aggregates by the projection that reads them. Each execution is one transaction, writes only the rows that differ,
 * and returns what is then stored. The number of statements depends on the projection's depth, and not on the rows.
 *
 * <pre>{@code
 * Survey saved = db.saveInto(SURVEY, SURVEY_VIEW).where(SURVEY.ownerId.eq(me)).executeSave(survey);
 * }</pre>
 *
 * <table>
 *   <caption>What a field is saved as</caption>
 *   <tr><td>A column of the row<td>That column
 *   <tr><td>A {@code hasMany} list<td>Its children, replaced by key. A removed child takes the lists that the projection has under it
 *   <tr><td>A {@code hasOne} object<td>A child, as for a list of at most one
 *   <tr><td>A many-to-many list<td>Its links. The targets are not written
 *   <tr><td>A {@code belongsTo} object<td>The foreign key. The target is not written
 *   <tr><td>Computed, or read through a path<td>Nothing
 * </table>
 *
 * <p>A field that could lose data is refused, until {@link Projection#writable} leaves it out: a list with a condition, a
 * limit or no key, and a hidden or masked field, which {@code writable} may also name. A save that is refused before it has
 * written anything lets a transaction around it go on.
 *
 * <p>It is immutable. Only Rowloom implements it.
 *
 * @param <R> the Java type of an aggregate
 */
public interface Save<R> {

    /**
     * Gives a column of the table a value, in place of the record's, whatever {@code writable} says. A value for the primary
     * key says which row is saved.
     */
    <T> Save<R> set(Expr<T> column, @Nullable T value);

    /** Sets a column of the table to an expression. The row then always counts as changed. */
    <T> Save<R> set(Expr<T> column, Expr<T> value);

    /**
     * Says which rows may be saved, and for a patch which one is. It must hold before and after, and also of a new row.
     * Repeats are AND-ed. A condition that is skipped is refused.
     */
    Save<R> where(Condition condition);

    /** Gives a variable its value, which may be null if the variable's type is optional. */
    <T> Save<R> bind(Variable<T, ?> variable, @Nullable T value);

    /** Names its statements for logs, metrics and errors. */
    Save<R> named(String name);

    /** Leaves a row filter of the connection out of all its statements. A list then replaces the children that it would hide too. */
    Save<R> withoutRowFilter(RowFilter filter);

    /** Leaves a write rule of the connection out of all its statements, and with a soft deletion its row filter too. */
    Save<R> withoutWriteRule(WriteRule rule);

    /**
     * Inserts or updates an aggregate. A row is new if its generated key is null or 0, or if no row has the key that the
     * program assigns. The record is validated first, if the connection has a {@link RecordValidator}.
     *
     * @throws InvalidQueryException if the record is invalid, has a null list or a child of another aggregate, or would fail
     *     {@link #where} once it is saved
     * @throws RowCountException if its generated key names no row that the save may reach
     * @throws AffectedRowsException if its version, or a child's, is stale
     */
    R executeSave(R record);

    /** Saves several aggregates as {@link #executeSave} does, all or none, in the same few statements. It returns them in order. */
    List<R> executeSaveAll(Collection<? extends R> records);

    /**
     * Applies an untrusted JSON merge patch to the one row that {@link #where} matches. A field that is absent stays, null
     * clears one, and a list is replaced by key, with each element as a patch of its own. It reaches only the fields that
     * {@link Projection#writable} names, by their names in JSON. A version in it must be the stored one.
     *
     * @throws InvalidQueryException with the path of a wrong key, type or null, or of a value that a constraint refuses
     * @throws RowCountException if the condition matches no row, or several
     * @throws AffectedRowsException if it has a version that is stale
     */
    R executePatch(String json);

    /** Applies a patch as {@link #executePatch(String)} does. It reads no more bytes than the limits allow, and leaves the stream open. */
    R executePatch(InputStream json) throws IOException;
}
