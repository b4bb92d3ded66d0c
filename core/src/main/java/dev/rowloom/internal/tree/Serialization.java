package dev.rowloom.internal.tree;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How the application writes its objects as JSON. A client must never see more of one than this shows. */
public interface Serialization {
    /**
     * A component of a class, or a key of a map.
     *
     * @param holder the component that holds the object, which can leave out some of its properties
     */
    record Place(Class<?> type, String component, @Nullable Place holder) {
        /** Returns the place of a component of an object that is held here, also through a list. */
        public static Place within(@Nullable Place outer, Class<?> type, String component) {
            if (outer == null || outer.isInMap()) {
                return new Place(type, component, outer == null ? null : outer.holder);
            }
            return new Place(
                    type, component, outer.holder == null ? outer : new Place(outer.type, outer.component, null));
        }

        public boolean isInMap() {
            return type == Map.class;
        }
    }

    /** What is done to a property's value. */
    enum Style {
        PLAIN,
        /** It has a format, or a rule for when it is included. */
        FORMATTED,
        /** Some properties of its value are left out. */
        NARROWED,
        /** The application's own code writes it, so any part of it may be concealed. */
        MASKED
    }

    /** A component that is written. */
    record Property(String name, Style style) {}

    /** Returns null if the component is left out. */
    @Nullable
    Property property(Place place);

    /** Tells whether the values of a column's Java type may be written with less than they hold. */
    boolean disguises(Class<?> type);

    /** Returns the rules for a response in a JSON view, or for null in that of the current handler, if it has one. */
    default Serialization inView(@Nullable Class<?> view) {
        return this;
    }

    /**
     * Returns the members that a property adds to its object's JSON, as maps, lists and values. It is null if there is
     * no mapper to write them.
     *
     * @param owner the object, if it was made
     */
    default @Nullable Map<String, @Nullable Object> written(
            Place place, String name, @Nullable Object value, @Nullable Object owner) {
        return null;
    }

    /** Returns a value's JSON as maps, lists and values. With no mapper it is an empty object. */
    default @Nullable Object written(Object value) {
        return Map.of();
    }

    /**
     * Returns some properties of an object as a map that the mapper writes by the rules of their places.
     *
     * @param written the keys whose values are JSON already
     */
    default Map<String, @Nullable Object> writable(
            Map<String, @Nullable Object> values, Map<String, Place> places, Set<String> written) {
        return values;
    }
}
