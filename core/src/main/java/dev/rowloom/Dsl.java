package dev.rowloom;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.SqlTypes;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.fragment.Arg;
import dev.rowloom.fragment.RawFragment;
import dev.rowloom.fragment.TypedFragment;
import dev.rowloom.internal.build.Aggregates;
import dev.rowloom.internal.build.Argument;
import dev.rowloom.internal.build.BooleanExpression;
import dev.rowloom.internal.build.DeclaredType;
import dev.rowloom.internal.build.DynamicPicks;
import dev.rowloom.internal.build.FromBuilder;
import dev.rowloom.internal.build.NamedFields;
import dev.rowloom.internal.build.NamedVariable;
import dev.rowloom.internal.build.Parts;
import dev.rowloom.internal.build.RawSql;
import dev.rowloom.internal.build.TypedTemplate;
import dev.rowloom.internal.reflect.JavaNames;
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
import java.util.Collection;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The static entry points, for a static import: projections, values, aggregates, subqueries and fragments. */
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
     *
     * @param mandatory dotted paths that are always picked, in Java's names
     * @throws InvalidQueryException if a name is unknown or hidden, or nothing is picked
     */
    public static Fields dynamicPick(Projection<?> projection, Map<String, ?> picked, String... mandatory) {
        return DynamicPicks.byMap(projection, picked, mandatory, JavaNames.INSTANCE);
    }

    /** Picks as {@link #dynamicPick(Projection, Map, String...)} does, by dotted paths. An object's takes all of it. */
    public static Fields dynamicPick(Projection<?> projection, Collection<String> paths, String... mandatory) {
        return DynamicPicks.byPaths(projection, paths, mandatory, JavaNames.INSTANCE);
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
        return Parts.excluded(column);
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

    /** Returns the lowest number, text or time, or null if there is none. */
    public static <E extends Expr<?>> E min(E value) {
        return Aggregates.min(value);
    }

    /** Returns the highest number, text or time, or null if there is none. */
    public static <E extends Expr<?>> E max(E value) {
        return Aggregates.max(value);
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
