package dev.rowloom.statement;

import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Variable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An insert of one row. A column that is not set gets its default, and the last value set for a column wins. */
public interface Insert {

    /** Sets a column of the table to a bound value, which may be null if the column is optional. */
    <T> Insert set(Expr<T> column, @Nullable T value);

    /** Sets a column of the table to an expression. */
    <T> Insert set(Expr<T> column, Expr<T> value);

    /** Sets an optional column to null. */
    Insert setNull(Expr<?> column);

    /** Sets a column unless the value is null. The empty string is a value. */
    <T> Insert setIfNotNull(Expr<T> column, @Nullable T value);

    /** Gives a variable its value, which may be null if the variable's type is optional. */
    <T> Insert bind(Variable<T, ?> variable, @Nullable T value);

    /** Names the statement for logs, metrics and errors. */
    Insert named(String name);

    /** Adds raw SQL at fixed points of the statement, or names it. Repeats add up, in order. */
    Insert customizeQuery(UnaryOperator<InsertCustomization> customization);

    /** Returns the SQL and the values that {@link #executeInsert} would send. */
    Sql toSql();

    /** Runs the insert and returns the number of rows inserted. Outside a transaction it is committed. */
    long executeInsert();

    /**
     * Runs the insert and returns the row's key. MySQL and SQL Server can return only integer keys.
     *
     * @param key the table's {@code generatedPrimaryKey}
     */
    <K> K executeInsertReturningKey(Expr<K> key);
}
