package dev.rowloom.internal.request;

import dev.rowloom.internal.tree.Serialization;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a client is shown of a value that has been read, or of each element if it is a list. */
sealed interface Layout {
    Layout UNCHANGED = new Unchanged();

    /** The value itself. */
    record Unchanged() implements Layout {}

    /** A map of some fields of an object. */
    record Some(List<Entry> entries) implements Layout {}

    /**
     * Whatever a function has made, without the hidden fields of the objects that it was given.
     *
     * @param kept for each class with hidden fields, its other components
     * @param keys the hidden keys of maps
     */
    record WithoutHidden(Map<Class<?>, List<String>> kept, Set<String> keys) implements Layout {}

    /**
     * One field of an object.
     *
     * @param place null if no class has a say in how it is written
     * @param hasFields whether it is an object or a list of them, of which some fields may be left out
     * @param inner null if the value is read apart from its object, and needs nothing more
     */
    record Entry(
            String name,
            Serialization.@Nullable Place place,
            boolean hasFields,
            boolean revealed,
            @Nullable Layout inner) {}
}
