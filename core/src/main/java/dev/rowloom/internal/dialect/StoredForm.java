package dev.rowloom.internal.dialect;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a column holds its values, where that is not how expressions of its declared type do. Each template has {@code {0}}
 * for a value.
 *
 * @param read turns the column into a value of its type
 * @param write turns such a value into what is stored, or is null if it is stored as it is
 * @param position does for a cursor's value what {@code read} does, or is null if that was read through it
 * @param range lets an index serve a comparison, or is null if there is none to
 * @param spelledAs tests by an index that the column holds the value {@code {1}} in some spelling, or is null if it has only one
 */
public record StoredForm(
        String read,
        @Nullable String write,
        @Nullable String position,
        @Nullable Range range,
        @Nullable String spelledAs,
        Set<Property> properties) {

    public StoredForm(
            String read,
            @Nullable String write,
            @Nullable String position,
            @Nullable Range range,
            Set<Property> properties) {
        this(read, write, position, range, null, properties);
    }

    /** What needs no conversion. */
    public enum Property {
        /** Stored values sort and group as their values do. */
        SORTS,
        /** The codec reads a stored value rightly. */
        READS,
        /** The codec's value is right beside the column, and as its new value. */
        BINDS,
        /** Writing undoes reading exactly, so a comparison can convert its other side and keep the column's index. */
        REVERSIBLE
    }

    /** Templates for stored values that are at most, and at least, all those which hold a value. */
    public record Range(String lowest, String highest) {}

    public boolean has(Property property) {
        return properties.contains(property);
    }
}
