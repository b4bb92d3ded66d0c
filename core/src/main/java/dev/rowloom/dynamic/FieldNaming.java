package dev.rowloom.dynamic;

import org.jspecify.annotations.Nullable;

/**
 * Says what requests, and the maps that they pick, call the components of records and classes.
 *
 * <p>You may implement it.
 */
@FunctionalInterface
public interface FieldNaming {

    /**
     * Returns a component's name, or null to hide it. One that Jackson leaves out is hidden anyway. A nested object whose components are all hidden can only be picked
     * whole. This is called for each request, from any thread.
     */
    @Nullable
    String nameOf(Class<?> type, String component);
}
