package dev.rowloom.statement;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Variable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A delete. */
public interface Delete {

    /** Says which rows go. Repeats are AND-ed. With no condition, or only skipped ones, the delete is refused. */
    Delete where(Condition condition);

    /** Lets the delete remove every row if it has no condition. */
    Delete allowingNoWhere();

    /** Gives a variable its value, which may be null if the variable's type is optional. */
    <T> Delete bind(Variable<T, ?> variable, @Nullable T value);

    /** Names the statement for logs, metrics and errors. */
    Delete named(String name);

    /** Adds raw SQL at fixed points of the statement, or names it. Repeats add up, in order. */
    Delete customizeQuery(UnaryOperator<DeleteCustomization> customization);

    /** Returns the SQL and the values that an execution would send. */
    Sql toSql();

    /** Runs the delete and returns the number of rows removed. Outside a transaction it is committed. */
    long executeDelete();
}
