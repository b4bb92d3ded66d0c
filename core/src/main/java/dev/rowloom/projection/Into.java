package dev.rowloom.projection;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Selectable;

/**
 * A projection whose components are matched by name. A component that nothing feeds is an error when the projection is
 * used.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <R> the Java type that is read
 */
public interface Into<R> extends Projection<R> {

    /** Feeds the named component with this value, in place of any column of that name. */
    Into<R> with(String name, Selectable<?> value);

    /**
     * Leaves these properties out, such as a reference back to the parent, even if a column has the name. No setter is called
     * for one. A constructor gets null for it, or zero, an empty collection or an empty {@code Optional}.
     *
     * @throws QueryDefinitionException if the class has no such property
     */
    Into<R> ignoring(String... names);
}
