package dev.rowloom.resource;

import dev.rowloom.internal.resource.write.Input;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fields that a create or an update sends. It is immutable, and is checked when it is used.
 *
 * <p>Only Rowloom implements it.
 */
public interface ResourceInput {

    /** Returns an input with no field. */
    static ResourceInput empty() {
        return Input.EMPTY;
    }

    /** Gives the id for a create. An update takes it only if it is the object's own. */
    ResourceInput id(String id);

    /** Sets an attribute to a value of its Java type, or to the form that JSON has for it, such as a date's text. */
    ResourceInput attribute(String name, @Nullable Object value);

    /** Sets a to-one relationship, or clears it with null. */
    ResourceInput toOne(String name, @Nullable ResourceId target);

    /**
     * Sets all the targets of a to-many relationship. The {@link Linkage#targets()} of one that has more change nothing,
     * and any other list with most of the first page and nothing after it is refused.
     */
    ResourceInput toMany(String name, List<ResourceId> targets);
}
