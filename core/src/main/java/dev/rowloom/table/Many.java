package dev.rowloom.table;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.SortKey;
import dev.rowloom.statement.Children;
import dev.rowloom.statement.Links;
import java.util.List;
import java.util.function.Function;

/**
 * A relation to any number of rows. It is immutable: each method that narrows or orders it returns a new one.
 *
 * <pre>{@code
 * Selectable<List<String>> firstThree = ALBUM.tracks().limit(3).list(track -> track.name);
 * Condition hasShuttle = ALBUM.tracks().some(track -> track.name.eq("Shuttle"));
 * }</pre>
 *
 * <p>Whatever the order of the calls, {@code where} applies first, then {@code orderBy}, then {@code offset} and
 * {@code limit}, for each parent alone. Only {@link #table()} and {@link #as} multiply rows. Each other use has a table
 * of its own, which its function is given, so uses can nest and can refer to each other's rows.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the target table
 */
public interface Many<T extends Table<T>> {

    /** Narrows the relation to the targets that pass the condition. Repeats are AND-ed. */
    Many<T> where(Function<T, Condition> condition);

    /** Orders each parent's targets. Repeats append, and the target's primary key breaks ties. */
    Many<T> orderBy(Function<T, SortKey> key);

    /** Keeps at most this many targets for each parent, which may be zero. */
    Many<T> limit(long rows);

    /** Skips this many targets of each parent. */
    Many<T> offset(long rows);

    /**
     * Makes {@link #list} and {@link #first} drop a parent that has no target, before its query's limit and count. The
     * parent is the row of the query, or the target of the list or first, that selects them. Any other use is then refused.
     */
    Many<T> required();

    /**
     * Moves on along a to-many relation of the targets. Each row that is reached comes once, however many ways lead to
     * it. This relation's order comes first, and a row takes the place of the first target that leads to it. Where that
     * order ties, the next one decides.
     */
    <U extends Table<U>> Many<U> chain(Function<T, Many<U>> next);

    /** Moves on along a to-one relation of the targets, as {@link #chain} does. */
    <U extends Table<U>> Many<U> chainToOne(Function<T, U> next);

    /**
     * Reads the targets as an unmodifiable list, in the same statement as their parents. It is empty if there is none.
     * With no {@link #orderBy} it is ordered by the primary key.
     */
    <R> Selectable<List<R>> list(Function<T, ? extends Selectable<R>> element);

    /** Reads the first target in the relation's order, or null if there is none. */
    <R> Selectable<R> first(Function<T, ? extends Selectable<R>> element);

    /** Counts the targets. */
    NumberExpr<Long> count();

    /**
     * Computes an aggregate over the targets, as in {@code aggregate(track -> sum(track.bytes))}. Java needs the
     * result in a variable before it can be the operand of {@code eq} and its kin.
     */
    <V, E extends Expr<V>> E aggregate(Function<T, E> aggregate);

    /** Tests that there is a target. */
    Condition exists();

    /** Tests that a target passes the condition. It is skipped if the condition is. */
    Condition some(Function<T, Condition> condition);

    /**
     * Tests that all targets pass the condition, which holds if there is none. A target for which the condition is null
     * does not pass. It is skipped if the condition is.
     */
    Condition every(Function<T, Condition> condition);

    /** Tests that no target passes the condition. It is skipped if the condition is. */
    Condition none(Function<T, Condition> condition);

    /**
     * Returns the target as a table, to join with no {@code on} or to select from in a subquery. A limit holds for each
     * parent, before any {@code on}. The relation's order follows that of a query which has it, unless that is
     * grouped or distinct.
     */
    T table();

    /** Returns {@link #table()} under an alias, so that the relation can be joined more than once. */
    T as(String alias);

    /**
     * Starts a nested write that inserts, updates or deletes the targets of a {@code hasMany}. The relation's condition
     * must be only equal keys, with no limit.
     */
    Children<T> children();

    /** Starts a nested write that links and unlinks targets, which it names by their key or another unique column. */
    <K> Links<K> linksBy(Function<T, ? extends Expr<K>> uniqueColumn);
}
