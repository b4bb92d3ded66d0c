package dev.rowloom.statement;

import dev.rowloom.RowCountException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.Variable;
import dev.rowloom.table.Derived;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A query, which can run or be part of another statement.
 *
 * @param <R> what each row is read as
 */
public interface Select<R> extends SqlPart {

    /** Filters rows. Repeats are AND-ed. */
    Select<R> where(Condition condition);

    /** Groups rows, as {@link From#groupBy} does. */
    Select<R> groupBy(Expr<?>... keys);

    /** Filters groups. Repeats are AND-ed. */
    Select<R> having(Condition condition);

    /** Drops repeated rows. The query can then be ordered only by what it selects. */
    Select<R> distinct();

    /** Orders rows. Repeats append. */
    Select<R> orderBy(SortKey... keys);

    /** Orders rows, lowest first, by the field at a dotted path such as {@code "name.firstName"}. Repeats append. */
    Select<R> orderBy(String path);

    /** Returns at most this many rows, which may be zero. */
    Select<R> limit(long rows);

    /** Skips this many rows first. */
    Select<R> offset(long rows);

    /** Gives a variable its value, here and in subqueries. It may be null if the variable's type is optional. */
    <T> Select<R> bind(Variable<T, ?> variable, @Nullable T value);

    /** Names the query for logs, metrics and errors. Short for {@link Customization#queryExecutionName}. */
    Select<R> named(String name);

    /** Adds raw SQL at fixed points of the query, or names it. Repeats add up, in order. */
    Select<R> customizeQuery(UnaryOperator<SelectCustomization> customization);

    /** Returns this query as a subquery in {@code from} or a join. Only a lateral join lets it use the tables before it. */
    Derived<R> asTable(String alias);

    /** Returns this query as a WITH query, which each statement that uses it declares once. */
    Derived<R> forUseInQueryAs(String name);

    /**
     * Returns this query, which must select one expression, as a value. It is null if there is no row, and an error on
     * every engine if there are several.
     */
    Expr<R> asValue();

    /** Returns {@link #asValue()} with the operators of a type, which must be that of the selected expression. */
    <E extends Expr<R>> E asValue(SqlType<R, E> type);

    /** Returns the SQL and the values that an execution would send, after the connection's customizers. */
    Sql toSql();

    /** Runs the query and returns its rows in a new list. If it selects one optional value, elements can be null. */
    List<R> executeSelectMany();

    /**
     * Runs the query and returns its only row. If it selects one optional value, that can be null.
     *
     * @throws RowCountException if there is no row, or more than one
     */
    R executeSelectOne();

    /**
     * Runs the query and returns its row. The result is empty if there is none, or if its one value is null.
     *
     * @throws RowCountException if there is more than one row
     */
    Optional<R> executeSelectNoneOrOne();
}
