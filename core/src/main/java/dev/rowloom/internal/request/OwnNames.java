package dev.rowloom.internal.request;

import dev.rowloom.dynamic.FieldNaming;
import dev.rowloom.internal.tree.Serialization;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rules of a serialization, with the names that a {@link FieldNaming} gives. Either can leave a component out. */
public record OwnNames(FieldNaming naming, Serialization rules) implements Serialization {
    @Override
    public @Nullable Property property(Place place) {
        Property property = rules.property(place);
        if (property == null || place.isInMap()) {
            return property;
        }
        String name = naming.nameOf(place.type(), place.component());
        return name == null ? null : new Property(name, property.style());
    }

    @Override
    public boolean disguises(Class<?> type) {
        return rules.disguises(type);
    }

    @Override
    public Serialization inView(@Nullable Class<?> view) {
        return new OwnNames(naming, rules.inView(view));
    }

    @Override
    public @Nullable Map<String, @Nullable Object> written(
            Place place, String name, @Nullable Object value, @Nullable Object owner) {
        return rules.written(place, name, value, owner);
    }

    @Override
    public @Nullable Object written(Object value) {
        return rules.written(value);
    }

    @Override
    public Map<String, @Nullable Object> writable(
            Map<String, @Nullable Object> values, Map<String, Place> places, Set<String> written) {
        return rules.writable(values, places, written);
    }
}
