package dev.rowloom.internal.request;

import dev.rowloom.internal.tree.Serialization;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Some properties of an object. A subclass lets a JSON mapper write each by the rules of the object's class. A value
 * that the class masks is masked here already, so a copy of the map shows no more.
 */
public abstract class PickedMap extends AbstractMap<String, @Nullable Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final transient Map<String, @Nullable Object> values;
    private final transient Map<String, Serialization.Place> places;
    private final transient Set<String> written;

    protected PickedMap(
            Map<String, @Nullable Object> values, Map<String, Serialization.Place> places, Set<String> written) {
        this.values = values;
        this.places = places;
        this.written = written;
    }

    /** Returns null for a key that is no property of a class. */
    public final Serialization.@Nullable Place placeOf(String key) {
        return places.get(key);
    }

    /** Tells whether a key's value is what its property's serializer wrote. */
    public final boolean isWritten(String key) {
        return written.contains(key);
    }

    /** Tells whether a value is or has such maps, in place of the objects that its property declares. */
    public static boolean isIn(@Nullable Object value) {
        if (value instanceof Optional<?> optional) {
            return isIn(optional.orElse(null));
        }
        if (value instanceof Map<?, ?> map) {
            return value instanceof PickedMap || isIn(map.values());
        }
        return value instanceof Collection<?> elements && elements.stream().anyMatch(PickedMap::isIn);
    }

    @Override
    public final Set<Map.Entry<String, @Nullable Object>> entrySet() {
        return values.entrySet();
    }

    @Override
    public final @Nullable Object get(Object key) {
        return values.get(key);
    }

    @Override
    public final boolean containsKey(Object key) {
        return values.containsKey(key);
    }

    /** A cache stores the plain map, since the rules belong to this process. */
    protected final Object writeReplace() {
        return values;
    }
}
