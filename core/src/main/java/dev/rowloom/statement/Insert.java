package dev.rowloom.statement;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Variable;
import dev.rowloom.table.RowFilter;
import dev.rowloom.table.Table;
import dev.rowloom.table.WriteRule;
import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An insert. A column that is not set gets its default, and the last value set for a column wins,
 * but a record never replaces one that was set by name.
 *
 * <pre>{@code
 * int id = db.insertInto(ALBUM).set(ALBUM.title, "Offcuts").set(ALBUM.artistId, 1).executeInsertReturningKey(ALBUM.id);
 * }</pre>
 *
 * <p>Only Rowloom implements it.
 */
public interface Insert extends Write {

    /** Sets a column of the table to a bound value, which may be null if the column is optional. */
    <T> Insert set(Expr<T> column, @Nullable T value);

    /** Sets a column of the table to an expression. */
    <T> Insert set(Expr<T> column, Expr<T> value);

    /** Sets an optional column to null. */
    Insert setNull(Expr<?> column);

    /** Sets a column unless the value is null. The empty string is a value. */
    <T> Insert setIfNotNull(Expr<T> column, @Nullable T value);

    /**
     * Sets a column for each component of a record, a class with one constructor or a bean. They are matched by name as
     * for {@link Table#into}, and a component or a setter with no column is refused. A property with no setter is written
     * if it has a column. The database fills a computed column, a required one whose value is null, and a generated key that is null or 0.
     */
    Insert set(Object record);

    /**
     * Leaves properties out of the records that {@link #set(Object)} and {@link #values(Collection)} take, such as a reference
     * back to the parent. It must come before them, and each record must have those properties.
     */
    Insert ignoring(String... names);

    /**
     * Inserts a row for each record, matched as by {@link #set(Object)}, and none if there is none. A column that
     * {@code set} gives a value has it in every row. Repeats append. Many rows take few statements, in one transaction.
     */
    Insert values(Collection<?> records);

    /** Inserts a row for each item as {@link #values(Collection)} does, with the values that the function sets. */
    <S> Insert values(Collection<? extends S> items, BiFunction<Assignments, S, Assignments> row);

    /** Inserts a row for each row or group of a query, whose tables the expressions given to {@code set} can use. */
    Insert from(From rows);

    /**
     * Starts an upsert on the columns of a unique key, which each row must set, or on the expressions of one, such as {@code
     * email.toLowerCase()}. The index is found in the database's catalog, with its condition if it is partial.
     */
    OnConflict onConflict(Expr<?>... key);

    /** Adds a change to a relation of the one row that is inserted. Repeats apply in order. */
    Insert with(NestedWrite change);

    /**
     * Makes the write fail with an {@link AffectedRowsException}, and undoes it, unless it affects so many rows. If it
     * affected none, a transaction around it can go on, unless it is in a batch.
     */
    Insert expectingRows(long rows);

    /** Bounds the affected rows as {@link #expectingRows(long)} does. Both bounds are included. */
    Insert expectingRows(long least, long most);

    /** Gives a variable its value, which may be null if the variable's type is optional. */
    <T> Insert bind(Variable<T, ?> variable, @Nullable T value);

    /** Names the statement for logs, metrics and errors. */
    Insert named(String name);

    /** Leaves a row filter of the connection out of this statement, its subqueries and its nested writes. */
    Insert withoutRowFilter(RowFilter filter);

    /** Leaves a write rule of the connection out of this statement and its nested writes, and with a soft deletion its row filter too. */
    Insert withoutWriteRule(WriteRule rule);

    /** Adds raw SQL at fixed points of the statement, or names it. Repeats add up, in order. */
    Insert customizeQuery(UnaryOperator<InsertCustomization> customization);

    /** Runs the insert and returns the number of rows inserted. Outside a transaction it is committed. */
    long executeInsert();

    /**
     * Runs the insert and returns the row's key. MySQL and SQL Server can return only integer keys.
     *
     * @param key the table's {@code generatedPrimaryKey}
     */
    <K> K executeInsertReturningKey(Expr<K> key);

    /** Runs the insert and returns the key of each row that it wrote, in order. */
    <K> List<K> executeInsertReturningKeys(Expr<K> key);
}
