package dev.rowloom.spi.json;

import dev.rowloom.dynamic.Picked;
import dev.rowloom.internal.request.PlainPicked;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Some properties of an object. A starter's subclass lets its mapper write each by the rules of the object's class. A value
 * that the class masks is masked here already, so a copy of the map shows no more.
 */
public abstract class PickedMap extends AbstractMap<String, @Nullable Object> implements Picked<Object>, Serializable {
    private static final long serialVersionUID = 1L;

    /** What a picked map holds. Only Rowloom implements it. */
    public interface Content {

        /** Returns the values, by the names that requests use. */
        Map<String, @Nullable Object> values();

        /** Returns the property by whose rules a key is written, or null if it is written as in any map. */
        JacksonMapper.@Nullable Property propertyOf(String key);

        /** Tells whether a key's value is what its property's serializer wrote. */
        boolean isWritten(String key);
    }

    private final transient Content content;

    /** Makes a map of a content. */
    protected PickedMap(Content content) {
        this.content = content;
    }

    /** Returns what it holds. */
    public final Content content() {
        return content;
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
        return content.values().entrySet();
    }

    @Override
    public final @Nullable Object get(Object key) {
        return content.values().get(key);
    }

    @Override
    public final boolean containsKey(Object key) {
        return content.values().containsKey(key);
    }

    /** A cache stores the plain map, since the rules belong to this process. */
    protected final Object writeReplace() {
        return new PlainPicked(content.values());
    }
}
