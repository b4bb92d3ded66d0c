package dev.rowloom.statement;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Variable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An update. Every expression sees the row as it was before, and the last value set for a column wins. */
public interface Update {

    /** Sets a column of the table to a bound value, which may be null if the column is optional. */
    <T> Update set(Expr<T> column, @Nullable T value);

    /** Sets a column of the table to an expression. */
    <T> Update set(Expr<T> column, Expr<T> value);

    /** Sets an optional column to null. */
    Update setNull(Expr<?> column);

    /** Sets a column unless the value is null. The empty string is a value. */
    <T> Update setIfNotNull(Expr<T> column, @Nullable T value);

    /** Says which rows change. Repeats are AND-ed. With no condition, or only skipped ones, the update is refused. */
    Update where(Condition condition);

    /** Lets the update change every row if it has no condition. */
    Update allowingNoWhere();

    /** Gives a variable its value, which may be null if the variable's type is optional. */
    <T> Update bind(Variable<T, ?> variable, @Nullable T value);

    /** Names the statement for logs, metrics and errors. */
    Update named(String name);

    /** Adds raw SQL at fixed points of the statement, or names it. Repeats add up, in order. */
    Update customizeQuery(UnaryOperator<UpdateCustomization> customization);

    /** Returns the SQL and the values that an execution would send. An update that sets nothing is refused. */
    Sql toSql();

    /**
     * Runs the update and returns the number of rows that matched. Outside a transaction it is committed. An update
     * that sets nothing returns 0 and sends no SQL.
     */
    long executeUpdate();
}
