package dev.rowloom.internal.request;

import dev.rowloom.dynamic.Picked;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Picked fields that no mapper has rules for. */
public final class PlainPicked extends AbstractMap<String, @Nullable Object> implements Picked<Object>, Serializable {

    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial") // an unmodifiable view of a LinkedHashMap
    private final Map<String, @Nullable Object> values;

    public PlainPicked(Map<String, @Nullable Object> values) {
        this.values = values;
    }

    /** Returns the fields that were read of one result. */
    @SuppressWarnings("unchecked") // the type argument only tells what the map was picked from
    public static <R> Picked<R> of(Map<String, @Nullable Object> fields) {
        return (Picked<R>) (fields instanceof Picked ? fields : new PlainPicked(fields));
    }

    @Override
    public Set<Map.Entry<String, @Nullable Object>> entrySet() {
        return values.entrySet();
    }

    @Override
    public @Nullable Object get(Object key) {
        return values.get(key);
    }
}
