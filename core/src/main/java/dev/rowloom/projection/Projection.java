package dev.rowloom.projection;

import dev.rowloom.expr.Selectable;

/**
 * An object that is read from several expressions or other projections. It is immutable, so one constant can serve
 * many queries.
 *
 * <p>The outermost object of a result is never null. An inner one is null by the first of these that applies:
 *
 * <ol>
 *   <li>It has fields marked {@code asRequiredInOptionalObject()}: it is null if one of them is.
 *   <li>Its fields come from one left join: it is null if no row matched. For an object made by {@code into} or from
 *       one to-one relation this always holds; for any other, one of its fields must be required in its table.
 *   <li>It has a required field or a required inner object: it is never null.
 *   <li>Otherwise it is null if all its fields are.
 * </ol>
 *
 * @param <R> the Java type that is read
 */
public interface Projection<R> extends Selectable<R> {

    /** Promises that the object exists, so that it can feed a non-null component. An absent one is then an error. */
    Projection<R> asRequired();
}
