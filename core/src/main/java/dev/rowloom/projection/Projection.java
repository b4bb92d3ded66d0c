package dev.rowloom.projection;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.SqlType;
import dev.rowloom.statement.Select;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/**
 * An object that is read from several expressions or other projections. It is immutable, so one constant can serve
 * many queries.
 *
 * <pre>{@code
 * record Sleeve(String title, Named artist, List<String> tracks) {}
 * Projection<Sleeve> sleeves = ALBUM.into(Sleeve.class)
 *         .with("artist", ALBUM.artist().into(Named.class))
 *         .with("tracks", ALBUM.tracks().list(track -> track.name));
 * }</pre>
 *
 * <p>The outermost object of a result is never null. An inner one is null by the first of these that applies:
 *
 * <ol>
 *   <li>It has fields marked {@code asRequiredInOptionalObject()}: it is null if one of them is.
 *   <li>Its fields come from one outer join: it is null if no row matched. For an object made by {@code into} or from
 *       one to-one relation this always holds; for any other, one of its fields must be required in its table.
 *   <li>It has a required field or a required inner object: it is never null.
 *   <li>Otherwise it is null if all its fields are.
 * </ol>
 *
 * <p>Only Rowloom implements it.
 *
 * @param <R> the Java type that is read
 */
public interface Projection<R> extends Selectable<R> {

    /** Promises that the object exists, so that it can feed a non-null component. An absent one is then an error. */
    Projection<R> asRequired();

    /**
     * Hides fields from requests: they are still read into the object, but cannot be filtered, sorted or picked,
     * also after {@code map} or a set operation. Here
     * and below a path is dotted, has Java's names, and can go into a list.
     *
     * @throws QueryDefinitionException if there is no such field
     */
    Projection<R> hiding(String... paths);

    /**
     * Lets requests filter, sort, search and count by fields that their class masks, by a serializer, an accessor or a constructor. A
     * result still shows the mask, but a client can find the stored value by testing it, or in a facet. Each path lifts the masks of
     * the field that it names and of those around it, and none of a field inside. It shows nothing that is left out.
     *
     * @throws QueryDefinitionException if there is no such field
     */
    Projection<R> revealing(String... paths);

    /**
     * Lets a {@link dev.rowloom.statement.Save save} write only these fields and what is inside them. A patch needs it. Keys and
     * versions are still read. A path into a list also lets elements be added and removed. A field that is hidden or masked
     * is written only if a path names it exactly. Repeats narrow further.
     *
     * @throws QueryDefinitionException if there is no such field
     */
    Projection<R> writable(String... paths);

    /**
     * Tests that this projection's columns together have the values of one of some objects, as {@code (a, b) in ((?, ?), ..)}
     * does. With no object it is false.
     *
     * @throws QueryDefinitionException if a field is no column, or an object has a null
     */
    Condition in(Collection<? extends R> objects);

    /** Lets requests filter only by these fields and what is inside them. Repeats narrow further. */
    Projection<R> filterableBy(String... paths);

    /** Lets requests sort only by these fields and what is inside them. Repeats narrow further. */
    Projection<R> sortableBy(String... paths);

    /**
     * Lets a request's {@code q} search these fields: each of its words must be in one of them, in any case. A field is a
     * text, a whole number or a UUID, or a list of those, and can be inside an object or a list. Repeats add up, also
     * with those of a nested projection. A field that is hidden, left out or masked is not searched.
     *
     * @throws QueryDefinitionException if there is no such field, or it is of another kind
     */
    Projection<R> searchableBy(String... paths);

    /**
     * Matches a request's {@code q} by a function, in place of {@link #searchableBy}, as for an engine's full-text
     * search. The function gets the text without the spaces around it, and never a blank one. It holds where this is the
     * query's whole projection.
     */
    Projection<R> withTextSearch(Function<String, Condition> match);

    /**
     * Matches {@code q} as {@link #withTextSearch(Function)} does. If the request has no sort, the highest rank comes
     * first, and then the query's own order. A cursor holds the rank, so with no cursor secret each column in it must be
     * one that the projection shows, or that is {@linkplain Select#allowingInCursor allowed}.
     */
    Projection<R> withTextSearch(Function<String, Condition> match, Function<String, Expr<? extends Number>> rank);

    /**
     * Lets a request ask for the most frequent values of these fields, with their counts of results. A field is a value
     * or a list of values, other than JSON and arrays, and can be inside an object or a list. Repeats add up, also with
     * those of a nested projection. A field that is hidden, left out or masked has no facet.
     *
     * @throws QueryDefinitionException if there is no such field, or it is of another kind
     */
    Projection<R> facetableBy(String... paths);

    /**
     * Adds a key to the filter language, whose operand a function turns into a condition. It stands among the fields of
     * its object or among the operators of one of them, in place of any of that name. A null operand skips it.
     *
     * @param path the key's name, after the path of a nested object if it belongs to one
     */
    <T> Projection<R> withFilterRule(String path, SqlType<T, ?> operand, Function<T, Condition> rule);

    /** Adds a rule as {@link #withFilterRule} does, whose operand is an array, which may be empty. */
    <T> Projection<R> withListFilterRule(String path, SqlType<T, ?> operand, Function<List<T>, Condition> rule);
}
