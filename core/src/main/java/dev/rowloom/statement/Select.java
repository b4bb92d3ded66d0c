package dev.rowloom.statement;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.RowCountException;
import dev.rowloom.dynamic.Search;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.Variable;
import dev.rowloom.table.Derived;
import dev.rowloom.table.RowFilter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A query, which can run or be part of another statement.
 *
 * <pre>{@code
 * Select<String> byYear = db.selectFrom(ALBUM).select(ALBUM.title).orderBy(ALBUM.released.desc().nullsLast());
 * String latest = byYear.limit(1).executeSelectOne();
 * OffsetPage<String> second = byYear.limit(2).offset(2).executeSelectPage();
 * }</pre>
 *
 * <p>Only Rowloom implements it.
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

    /**
     * Orders rows by untrusted text, such as {@code "company.name asc insensitive, birthday desc nulls last"}, or {@code "-birthday"}.
     * It can name the fields that the projection shows, and after {@code dynamicPick} also those that were not picked. Case is ignored. Repeats append.
     *
     * @throws InvalidQueryException if the text is wrong or blank, or passes a limit
     */
    Select<R> orderByFromString(String sort);

    /** Orders rows as {@link #orderByFromString} does, unless the text is null or blank. */
    Select<R> orderByFromStringIfValue(@Nullable String sort);

    /**
     * Lets this query's cursors hold these sort keys in the clear, though its projection does not show them as they are.
     * Any client can decode such a cursor. A connection with a cursor secret needs none of this. Repeats add up.
     */
    Select<R> allowingInCursor(Expr<?>... values);

    /** Returns at most this many rows, which may be zero. */
    Select<R> limit(long rows);

    /** Skips this many rows first. */
    Select<R> offset(long rows);

    /**
     * Adds the rows of another query, and drops repeated rows. Fields are lined up by name, and must have the same
     * types and functions. Clauses that follow apply to the whole, and name a field by its path or by the expression of
     * this query. The two cannot select a list, or use the tables of a query around them.
     */
    Select<R> union(Select<R> other);

    /** Adds the rows of another query as {@link #union} does, but keeps repeated rows. */
    Select<R> unionAll(Select<R> other);

    /**
     * Keeps each row that another query also gives, once. Nulls count as equal, and fields line up as for {@link
     * #union}.
     */
    Select<R> intersect(Select<R> other);

    /** Keeps each row as often as both queries give it. */
    Select<R> intersectAll(Select<R> other);

    /**
     * Keeps each row that another query does not give, once. Nulls count as equal, and fields line up as for {@link
     * #union}.
     */
    Select<R> except(Select<R> other);

    /** Keeps each row as many more times as this query gives it than the other. */
    Select<R> exceptAll(Select<R> other);

    /**
     * Adds the rows that a step gives for these rows, then those that it gives for the new ones, until there are none.
     * The step selects from its argument or inner-joins it, once, and has no aggregate, limit or {@code distinct}. Rows
     * that form a cycle never end, so give the step a condition on the depth, or use {@link #recursiveUnion}.
     */
    Select<R> recursiveUnionAll(Function<Derived<R>, Select<R>> step);

    /** Recurs as {@link #recursiveUnionAll} does, but drops each row that it has already found, so a cycle ends. */
    Select<R> recursiveUnion(Function<Derived<R>, Select<R>> step);

    /**
     * Locks the rows of the query's first table against other writers and locks, until the transaction ends. MariaDB
     * and H2 lock the joined rows too. The query must run in a transaction, and cannot be grouped, distinct or part of
     * another.
     */
    Select<R> forUpdate();

    /** Locks as {@link #forUpdate} does, but lets others take the same lock. */
    Select<R> forShare();

    /** Makes a lock that was asked for fail at once where it would wait for a row. */
    Select<R> noWait();

    /** Makes a lock that was asked for leave out each row that it would wait for. With a limit, the order needs an index on all engines but PostgreSQL, or the first query locks the rows that it passes over too. */
    Select<R> skipLocked();

    /** Gives a variable its value, here and in subqueries. It may be null if the variable's type is optional. */
    <T> Select<R> bind(Variable<T, ?> variable, @Nullable T value);

    /** Names the query for logs, metrics and errors. Short for {@link Customization#queryExecutionName}. */
    Select<R> named(String name);

    /** Leaves a row filter of the connection out of this query and its subqueries, and out of no query around it. */
    Select<R> withoutRowFilter(RowFilter filter);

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

    /**
     * Returns the database's plan for this query and its values, as the engine's own text, without running it.
     *
     * @throws dev.rowloom.UnsupportedFeatureException on Oracle and SQL Server
     */
    String explain();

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

    /**
     * Runs the query and returns its results as they arrive, each with its lists. The stream holds a connection until it
     * is read to its end, fails or is closed, so use it in {@code try} with resources. It does not split for parallel
     * work. The timeout covers its whole life.
     *
     * <p>Outside a transaction it has a connection to itself. Inside one it joins, and reading on after the end of that
     * transaction or savepoint throws {@link dev.rowloom.TransactionUsageException}. While it is open there, MySQL and
     * MariaDB refuse every other statement, and SQLite refuses a write to a table that it reads.
     */
    Stream<R> executeSelectStream();

    /**
     * Hands each result of {@link #executeSelectStream()} to the action, in order, and always releases the connection.
     * What the action throws ends the query, and reaches the caller unchanged.
     */
    void executeSelectEach(Consumer<? super R> action);

    /**
     * Runs the query with its limit and offset, and counts its rows without them. A unique key is appended to the order.
     * The count is a second statement, named after the query with {@code .count}, unless the page is plainly the last.
     */
    OffsetPage<R> executeSelectPage();

    /**
     * Runs {@link #executeSelectPage()} for a page that a request has chosen, within the connection's limits. The query
     * must have no limit or offset of its own.
     *
     * @throws InvalidQueryException if the page passes a limit
     */
    OffsetPage<R> executeSelectPage(long offset, int size);

    /**
     * Returns the results after a cursor, or the first if it is null or blank. A unique key is appended to the order, so
     * a walk gives each row once. The query must have such a key, and no limit or offset.
     *
     * @throws InvalidQueryException if the cursor is malformed or was made for another order, or the size is below 1
     * @throws dev.rowloom.QueryDefinitionException if a cursor with no secret would hold a value that the results do
     *     not show, and that is not {@linkplain #allowingInCursor allowed}
     */
    CursorPage<R> executeSelectAfter(@Nullable String cursor, int size);

    /** Returns the results before a cursor, or the last if there is none, as {@link #executeSelectAfter} does. */
    CursorPage<R> executeSelectBefore(@Nullable String cursor, int size);

    /**
     * Applies a request to this query, within what the projection shows and the connection's limits. The request can only
     * narrow the query's conditions, and its sort comes before the query's own order. The query must have no limit or
     * offset. Nothing runs until a method of the result is called.
     *
     * @throws InvalidQueryException if the request is wrong or passes a limit
     */
    Search<R> search(SearchRequest request);

    /**
     * Narrows this query by a request's {@code filter} and {@code q} alone, for an endpoint that sorts and pages in a way
     * of its own.
     *
     * @throws InvalidQueryException if those are wrong, a query parameter looks like a slip for a key of a search, or the
     *     request's body has {@code page}, {@code total} or {@code facets}
     */
    Select<R> filteredBy(SearchRequest request);

    /**
     * Is short for {@link #search} and {@link Search#executePickedPage()}, for cursor pages with no total or facets. It
     * leaves the query parameters {@code page}, {@code q}, {@code total} and {@code facets} to the endpoint. In a body it
     * applies {@code q}, and refuses the other three.
     *
     * @throws InvalidQueryException if the request is wrong or passes a limit
     */
    CursorPage<Map<String, @Nullable Object>> executeSearch(SearchRequest request);
}
