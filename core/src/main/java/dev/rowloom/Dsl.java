package dev.rowloom;

import dev.rowloom.expr.Case;
import dev.rowloom.expr.CaseOn;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.Sequence;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.SqlTypes;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.expr.WindowFunction;
import dev.rowloom.expr.WindowSpec;
import dev.rowloom.fragment.Arg;
import dev.rowloom.fragment.RawFragment;
import dev.rowloom.fragment.TypedFragment;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.Aggregates;
import dev.rowloom.internal.dsl.expr.BooleanExpression;
import dev.rowloom.internal.dsl.expr.Choices;
import dev.rowloom.internal.dsl.expr.DeclaredType;
import dev.rowloom.internal.dsl.expr.NamedVariable;
import dev.rowloom.internal.dsl.expr.Routines;
import dev.rowloom.internal.dsl.expr.Times;
import dev.rowloom.internal.dsl.expr.Windows;
import dev.rowloom.internal.dsl.fragment.Argument;
import dev.rowloom.internal.dsl.fragment.RawSql;
import dev.rowloom.internal.dsl.fragment.TypedTemplate;
import dev.rowloom.internal.dsl.projection.DynamicPicks;
import dev.rowloom.internal.dsl.projection.NamedFields;
import dev.rowloom.internal.dsl.statement.FromBuilder;
import dev.rowloom.internal.reflect.JacksonAnnotations;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.projection.Fields;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Source;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The static entry points, for a static import: projections, values, functions, aggregates, subqueries and fragments.
 *
 * <pre>{@code
 * NumberExpr<Long> albums = countAll();
 * TextExpr shouted = fragmentWithType(STRING).sql("upper({0})", ALBUM.title);
 * }</pre>
 */
public final class Dsl extends DslArities {

    private Dsl() {}

    /** Returns an empty projection that is read as an ordered map. */
    public static Fields fields() {
        return NamedFields.EMPTY;
    }

    /**
     * Returns the part of a projection that an untrusted map asks for, read as maps in the projection's order. True takes
     * a field or a whole object, a nested map goes into an object or a list, and false leaves out. What is not picked is
     * not selected. The names are Java's; {@link QueryConnection#dynamicPick} has those of the application's responses.
     * A field that the class masks is read as its mask. One that only the connection's mapper leaves out, by a mix-in or
     * a view, can be named, but is in no result.
     *
     * @param mandatory dotted paths that are always picked, in Java's names
     * @throws InvalidQueryException if a name is unknown or hidden, or nothing is picked
     */
    public static Fields dynamicPick(Projection<?> projection, Map<String, ?> picked, String... mandatory) {
        return DynamicPicks.byMap(projection, picked, mandatory, JacksonAnnotations.INSTANCE);
    }

    /** Picks as {@link #dynamicPick(Projection, Map, String...)} does, by dotted paths. An object's takes all of it. With no path and no mandatory one it picks all, as a search does. */
    public static Fields dynamicPick(Projection<?> projection, Collection<String> paths, String... mandatory) {
        return DynamicPicks.byPaths(projection, paths, mandatory, JacksonAnnotations.INSTANCE);
    }

    /** Returns a bound value. */
    public static NumberExpr<Integer> param(int value) {
        return param(value, SqlTypes.INT);
    }

    /** Returns a bound value. */
    public static NumberExpr<Long> param(long value) {
        return param(value, SqlTypes.BIGINT);
    }

    /** Returns a bound value. */
    public static NumberExpr<Double> param(double value) {
        return param(value, SqlTypes.DOUBLE);
    }

    /** Returns a bound value. */
    public static NumberExpr<BigDecimal> param(BigDecimal value) {
        return param(value, SqlTypes.DECIMAL);
    }

    /** Returns a bound value. */
    public static TextExpr param(String value) {
        return param(value, SqlTypes.STRING);
    }

    /** Returns a bound value. */
    public static Condition param(boolean value) {
        return param(value, SqlTypes.BOOLEAN);
    }

    /** Returns a bound value. */
    public static TimeExpr<LocalDate> param(LocalDate value) {
        return param(value, SqlTypes.LOCAL_DATE);
    }

    /** Returns a bound value. */
    public static TimeExpr<LocalTime> param(LocalTime value) {
        return param(value, SqlTypes.LOCAL_TIME);
    }

    /** Returns a bound value. */
    public static TimeExpr<LocalDateTime> param(LocalDateTime value) {
        return param(value, SqlTypes.LOCAL_DATE_TIME);
    }

    /** Returns a bound value. */
    public static TimeExpr<Instant> param(Instant value) {
        return param(value, SqlTypes.INSTANT);
    }

    /** Returns a bound point in time, which is read back at UTC. */
    public static TimeExpr<OffsetDateTime> param(OffsetDateTime value) {
        return param(value, SqlTypes.OFFSET_DATE_TIME);
    }

    /** Returns a bound value. */
    public static Expr<UUID> param(UUID value) {
        return param(value, SqlTypes.UUID_TYPE);
    }

    /** Returns a bound value. The array is copied. */
    public static Expr<byte[]> param(byte[] value) {
        return param(value, SqlTypes.BYTES);
    }

    /** Returns a bound value of any type. It may be null only if the type is optional. */
    public static <T, E extends Expr<T>> E param(@Nullable T value, SqlType<T, E> type) {
        return DeclaredType.of(type).param(value);
    }

    /**
     * Declares a value that each statement supplies with {@code bind}, so that a projection or condition which depends
     * on it can be a constant. Variables with the same name and type are the same variable.
     */
    public static <T, E extends Expr<T>> Variable<T, E> variable(String name, SqlType<T, E> type) {
        return new NamedVariable<>(name, DeclaredType.of(type));
    }

    /** In an upsert's {@code doUpdate}, returns the value that the new row has for a column, which the insert must set. */
    public static <E extends Expr<?>> E excluded(E column) {
        return Unwrap.excluded(column);
    }

    /** Joins the conditions with AND. With none, the result is skipped. */
    public static Condition allOf(Collection<? extends Condition> conditions) {
        return BooleanExpression.allOf(conditions);
    }

    /** Joins the conditions with OR. With none, the result is false, like an empty {@code in}. */
    public static Condition anyOf(Collection<? extends Condition> conditions) {
        return BooleanExpression.anyOf(conditions);
    }

    /** Counts rows. */
    public static NumberExpr<Long> countAll() {
        return Aggregates.countAll();
    }

    /** Counts the values that are not null. */
    public static NumberExpr<Long> count(Expr<?> value) {
        return Aggregates.count(value, false);
    }

    /** Counts the different values that are not null. */
    public static NumberExpr<Long> countDistinct(Expr<?> value) {
        return Aggregates.count(value, true);
    }

    // The four sums need different erasures, which the first bound of each type variable gives them.

    /** Adds up integers as a {@code Long}. It is null if there is no value. */
    public static NumberExpr<Long> sum(NumberExpr<Integer> value) {
        return Aggregates.sum(value, SqlTypes.BIGINT);
    }

    /** Adds up longs. It is null if there is no value, and a sum past {@code Long}'s range is an error. */
    public static <E extends Expr<Long> & NumberExpr<Long>> NumberExpr<Long> sum(E value) {
        return Aggregates.sum(value, SqlTypes.BIGINT);
    }

    /** Adds up decimals. It is null if there is no value. */
    public static <E extends Selectable<BigDecimal> & NumberExpr<BigDecimal>> NumberExpr<BigDecimal> sum(E value) {
        return Aggregates.sum(value, SqlTypes.DECIMAL);
    }

    /** Adds up doubles. It is null if there is no value. */
    public static <E extends SqlPart & NumberExpr<Double>> NumberExpr<Double> sum(E value) {
        return Aggregates.sum(value, SqlTypes.DOUBLE);
    }

    /** Averages the values, with the fraction that {@link NumberExpr#divide} keeps. It is null if there is none. */
    public static NumberExpr<BigDecimal> average(NumberExpr<?> value) {
        return Aggregates.average(value);
    }

    /** Adds up the different integers, as {@code sum} adds up all. */
    public static NumberExpr<Long> sumDistinct(NumberExpr<Integer> value) {
        return Aggregates.sumDistinct(value, SqlTypes.BIGINT);
    }

    /** Adds up the different longs, as {@code sum} adds up all. */
    public static <E extends Expr<Long> & NumberExpr<Long>> NumberExpr<Long> sumDistinct(E value) {
        return Aggregates.sumDistinct(value, SqlTypes.BIGINT);
    }

    /** Adds up the different decimals, as {@code sum} adds up all. */
    public static <E extends Selectable<BigDecimal> & NumberExpr<BigDecimal>> NumberExpr<BigDecimal> sumDistinct(
            E value) {
        return Aggregates.sumDistinct(value, SqlTypes.DECIMAL);
    }

    /** Adds up the different doubles, as {@code sum} adds up all. */
    public static <E extends SqlPart & NumberExpr<Double>> NumberExpr<Double> sumDistinct(E value) {
        return Aggregates.sumDistinct(value, SqlTypes.DOUBLE);
    }

    /** Averages the different values, as {@link #average} averages all. */
    public static NumberExpr<BigDecimal> averageDistinct(NumberExpr<?> value) {
        return Aggregates.averageDistinct(value);
    }

    /**
     * Joins the texts that are not null, ordered by the keys and then by themselves. It is null if there is none. It is
     * never cut short: a result longer than the server allows is an error.
     */
    public static TextExpr stringConcat(TextExpr text, String separator, SortKey... order) {
        return Aggregates.stringConcat(text, separator, List.of(order));
    }

    /** Joins the different texts in ascending order, as {@link #stringConcat} joins all. */
    public static TextExpr stringConcatDistinct(TextExpr text, String separator) {
        return Aggregates.stringConcatDistinct(text, separator);
    }

    /** Returns the lowest number, text or time, or null if there is none. */
    public static <E extends Expr<?>> E min(E value) {
        return Aggregates.min(value);
    }

    /** Returns the highest number, text or time, or null if there is none. */
    public static <E extends Expr<?>> E max(E value) {
        return Aggregates.max(value);
    }

    /** Returns the window of all rows in no order, to narrow or to use as it is. */
    public static WindowSpec window() {
        return Windows.ALL_ROWS;
    }

    /** Numbers the rows of each partition from 1. */
    public static WindowFunction<NumberExpr<Long>> rowNumber() {
        return Windows.ranking(Operator.ROW_NUMBER, SqlTypes.BIGINT);
    }

    /** Ranks rows from 1. Ties share a rank, and leave a gap after it. */
    public static WindowFunction<NumberExpr<Long>> rank() {
        return Windows.ranking(Operator.RANK, SqlTypes.BIGINT);
    }

    /** Ranks rows from 1. Ties share a rank, and leave no gap. */
    public static WindowFunction<NumberExpr<Long>> denseRank() {
        return Windows.ranking(Operator.DENSE_RANK, SqlTypes.BIGINT);
    }

    /** Returns the share of the partition's other rows that rank before the row, or 0 if there are none. */
    public static WindowFunction<NumberExpr<Double>> percentRank() {
        return Windows.ranking(Operator.PERCENT_RANK, SqlTypes.DOUBLE);
    }

    /** Returns the share of the partition's rows that come before the row or tie with it, itself included. */
    public static WindowFunction<NumberExpr<Double>> cumeDist() {
        return Windows.ranking(Operator.CUME_DIST, SqlTypes.DOUBLE);
    }

    /** Deals each partition into at least one bucket, numbered from 1. The first buckets take the rows left over. */
    public static WindowFunction<NumberExpr<Integer>> ntile(int buckets) {
        return Windows.ntile(buckets);
    }

    /** Returns the value in the row before, or null if there is none. */
    public static <E extends Expr<?>> WindowFunction<E> lag(E value) {
        return lag(value, 1);
    }

    /** Returns the value so many rows before, at least 1, or null if there is no such row. */
    public static <E extends Expr<?>> WindowFunction<E> lag(E value, int rows) {
        return Windows.neighbour(Operator.LAG, value, rows);
    }

    /** Returns the value in the row after, or null if there is none. */
    public static <E extends Expr<?>> WindowFunction<E> lead(E value) {
        return lead(value, 1);
    }

    /** Returns the value so many rows after, at least 1, or null if there is no such row. */
    public static <E extends Expr<?>> WindowFunction<E> lead(E value, int rows) {
        return Windows.neighbour(Operator.LEAD, value, rows);
    }

    /** Returns the value in the first row of the frame, or of the partition if the window has no frame. */
    public static <E extends Expr<?>> WindowFunction<E> firstValue(E value) {
        return Windows.edge(Operator.FIRST_VALUE, value);
    }

    /** Returns the value in the last row of the frame. With no frame it is the partition's last, unlike in SQL. */
    public static <E extends Expr<?>> WindowFunction<E> lastValue(E value) {
        return Windows.edge(Operator.LAST_VALUE, value);
    }

    /** Starts a CASE whose branches have conditions, and whose results have this type. */
    public static <T, E extends Expr<T>> Case<T, E> caseOf(SqlType<T, E> type) {
        return Choices.searched(type);
    }

    /** Starts a CASE whose branches have values for the subject, and whose results have this type. */
    public static <S, T, E extends Expr<T>> CaseOn<S, T, E> caseOf(SqlType<T, E> type, Expr<S> subject) {
        return Choices.on(type, subject);
    }

    /** Returns the highest of some numbers, texts or times in one row. It is null if any of them is. */
    @SafeVarargs
    @SuppressWarnings("varargs") // the array is only copied
    public static <T, E extends Expr<T>> E greatest(E first, Expr<T> second, Expr<T>... more) {
        return Choices.extreme(Operator.GREATEST, first, second, List.of(more));
    }

    /** Returns the lowest of some numbers, texts or times in one row. It is null if any of them is. */
    @SafeVarargs
    @SuppressWarnings("varargs") // the array is only copied
    public static <T, E extends Expr<T>> E least(E first, Expr<T> second, Expr<T>... more) {
        return Choices.extreme(Operator.LEAST, first, second, List.of(more));
    }

    /** Returns the time by the database's clock. */
    public static TimeExpr<Instant> currentInstant() {
        return Times.now();
    }

    /** Returns the date in UTC, by the database's clock. */
    public static TimeExpr<LocalDate> currentDate() {
        return currentInstant().asLocalDate();
    }

    /** Returns the time of day in UTC, by the database's clock. */
    public static TimeExpr<LocalTime> currentTime() {
        return currentInstant().asLocalTime();
    }

    /** Returns the date and time in UTC, by the database's clock. */
    public static TimeExpr<LocalDateTime> currentDateTime() {
        return currentInstant().asLocalDateTime();
    }

    /** Declares a sequence. Its name is written as a table's is, and may follow its schema's and a dot. */
    public static <T extends Number> Sequence<T> sequence(String name, SqlType<T, NumberExpr<T>> type) {
        return Routines.sequence(name, type);
    }

    /**
     * Calls a scalar function of the database. The type says what it gives, and whether that can be null. Its value may
     * differ from call to call; for one that does not, a {@link TypedFragment#deterministic()} fragment sorts faster.
     *
     * @param name plain words with dots between, which are written as they are; it must never be a user's text
     */
    public static <T, E extends Expr<T>> E function(String name, SqlType<T, E> type, Expr<?>... arguments) {
        return Routines.call(name, type, arguments);
    }

    /**
     * Starts a query that is part of another statement, and cannot run alone. As a value, or under {@code in} or
     * {@code exists}, it can use the tables of the statement around it.
     */
    public static From subSelectFrom(Source source) {
        return FromBuilder.subquery(source);
    }

    /** Tests that the subquery has a row. */
    public static Condition exists(Select<?> subquery) {
        return BooleanExpression.exists(subquery);
    }

    /** Tests that the subquery has no row. */
    public static Condition notExists(Select<?> subquery) {
        return exists(subquery).negate();
    }

    /** Starts an expression that is written in SQL. The type says what it gives, and whether that can be null. */
    public static <T, E extends Expr<T>> TypedFragment<E> fragmentWithType(SqlType<T, E> type) {
        return new TypedTemplate<>(DeclaredType.of(type), false);
    }

    /** Starts an aggregate that is written in SQL, so that the columns inside it need not be grouped. */
    public static <T, E extends Expr<T>> TypedFragment<E> aggregateFragmentWithType(SqlType<T, E> type) {
        return new TypedTemplate<>(DeclaredType.of(type), true);
    }

    /**
     * Returns SQL with no type, for a customization or for another fragment. The template follows the rules of
     * {@link TypedFragment#sql}, and must never be built from a user's text.
     */
    public static RawFragment rawFragment(String template, SqlPart... parts) {
        return RawSql.of(template, parts);
    }

    /**
     * Returns a comment in sqlcommenter's format, which holds {@code key='value'}. Both are percent-encoded, so any
     * text is safe, such as a trace id from a request.
     */
    public static RawFragment sqlComment(String key, String value) {
        return RawSql.comment(key, value);
    }

    /**
     * Declares an argument of a reusable fragment that takes an expression. If the type is required and the expression
     * can be null, the fragment's result is optional.
     */
    public static <T, E extends Expr<T>> Arg<Expr<T>, E> arg(SqlType<T, E> type) {
        return new Argument<>(DeclaredType.of(type), false);
    }

    /** Declares an argument of a reusable fragment that takes a Java value, which the body sees as a bound value. */
    public static <T, E extends Expr<T>> Arg<T, E> valueArg(SqlType<T, E> type) {
        return new Argument<>(DeclaredType.of(type), true);
    }
}
