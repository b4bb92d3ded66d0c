package dev.rowloom.expr;

import dev.rowloom.statement.Select;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * A typed SQL expression. A Java value given to an operator is always bound, and must not be null unless the method
 * says so.
 *
 * <p>An {@code IfValue} operator is <em>skipped</em> when it is given null, an empty collection, or the empty string
 * (unless the connection allows that). See {@link Condition} for what a skipped condition does.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the Java type
 */
public interface Expr<T> extends Selectable<T>, SqlPart {

    /** Tests {@code this = value}. */
    Condition eq(T value);

    /** Tests {@code this = other}. */
    Condition eq(Expr<T> other);

    /** Tests {@code this = value}, or is skipped. */
    Condition eqIfValue(@Nullable T value);

    /** Tests {@code this <> value}, which a null does not pass. */
    Condition ne(T value);

    /** Tests {@code this <> other}, which a null does not pass. */
    Condition ne(Expr<T> other);

    /** Tests {@code this <> value}, or is skipped. */
    Condition neIfValue(@Nullable T value);

    /** Tests {@code this > value}. */
    Condition gt(T value);

    /** Tests {@code this > other}. */
    Condition gt(Expr<T> other);

    /** Tests {@code this > value}, or is skipped. */
    Condition gtIfValue(@Nullable T value);

    /** Tests {@code this >= value}. */
    Condition ge(T value);

    /** Tests {@code this >= other}. */
    Condition ge(Expr<T> other);

    /** Tests {@code this >= value}, or is skipped. */
    Condition geIfValue(@Nullable T value);

    /** Tests {@code this < value}. */
    Condition lt(T value);

    /** Tests {@code this < other}. */
    Condition lt(Expr<T> other);

    /** Tests {@code this < value}, or is skipped. */
    Condition ltIfValue(@Nullable T value);

    /** Tests {@code this <= value}. */
    Condition le(T value);

    /** Tests {@code this <= other}. */
    Condition le(Expr<T> other);

    /** Tests {@code this <= value}, or is skipped. */
    Condition leIfValue(@Nullable T value);

    /** Tests equality where null equals null. The result is never null. */
    Condition is(@Nullable T value);

    /** Tests equality where null equals null. The result is never null. */
    Condition is(Expr<T> other);

    /** Tests {@code is(value)}, or is skipped. */
    Condition isIfValue(@Nullable T value);

    /** Tests inequality where null differs from every value. The result is never null. */
    Condition isNot(@Nullable T value);

    /** Tests inequality where null differs from every value. The result is never null. */
    Condition isNot(Expr<T> other);

    /** Tests {@code isNot(value)}, or is skipped. */
    Condition isNotIfValue(@Nullable T value);

    /** Tests for null. */
    Condition isNull();

    /** Tests for a value. */
    Condition isNotNull();

    /** Tests that this lies between the bounds, which are included. */
    Condition between(T low, T high);

    /** Tests that this lies between the bounds, which are included. */
    Condition between(Expr<T> low, Expr<T> high);

    /** Tests that this lies outside the bounds. */
    Condition notBetween(T low, T high);

    /** Tests that this is one of the values, of which there may be any number. With none it is false. */
    Condition in(Collection<? extends T> values);

    /** Tests that this is one of the values that the subquery selects. */
    Condition in(Select<T> subquery);

    /** Tests {@code in(values)}, or is skipped. */
    Condition inIfValue(@Nullable Collection<? extends T> values);

    /** Tests that this is none of the values, of which there may be any number. With none it is true. */
    Condition notIn(Collection<? extends T> values);

    /** Tests that this is none of the subquery's values. As in SQL, no row passes if one of them is null. */
    Condition notIn(Select<T> subquery);

    /** Tests {@code notIn(values)}, or is skipped. */
    Condition notInIfValue(@Nullable Collection<? extends T> values);

    /** Gives the value in place of null: SQL's {@code coalesce}. */
    Expr<T> valueWhenNull(T value);

    /** Gives the other expression in place of null: SQL's {@code coalesce}. */
    Expr<T> valueWhenNull(Expr<T> other);

    /** Gives null in place of the value: SQL's {@code nullif}. It is refused for JSON. */
    Expr<T> nullIfValue(T value);

    /** Gives null where this equals the other expression: SQL's {@code nullif}. It is refused for JSON. */
    Expr<T> nullIfValue(Expr<T> other);

    /**
     * Lets this aggregate take only the rows that pass the condition. A skipped condition lets all pass, and repeats are
     * AND-ed. It is refused unless this is itself an aggregate, such as {@code sum(..)}.
     */
    Expr<T> filter(Condition condition);

    /**
     * Computes this aggregate for each row over a window, without grouping the rows. It is refused unless this is itself
     * an aggregate, and for the distinct aggregates and {@code stringConcat}, which not every engine has over a window.
     */
    Expr<T> over(WindowSpec window);

    /**
     * Converts the stored value to the same text on every engine: a number in plain digits with no trailing zeros in its
     * fraction, a time as {@code DateTimeFormatter.ISO_LOCAL_DATE_TIME} and its kin write it, an instant in UTC with a
     * {@code Z}, a UUID in lower case, and {@code true} or {@code false}. It is refused for doubles, bytes and JSON.
     */
    TextExpr asString();

    /** Promises that this is never null, so that it can feed a non-null component. Reading a null is then an error. */
    Expr<T> asRequired();

    /** Declares that this can be null, where Rowloom would conclude that it cannot. */
    Expr<T> asOptional();

    /** Makes the inner object that selects this null whenever this is null, and this required inside it. */
    Expr<T> asRequiredInOptionalObject();

    /** Sorts by this, lowest first. */
    SortKey asc();

    /** Sorts by this, highest first. */
    SortKey desc();
}
