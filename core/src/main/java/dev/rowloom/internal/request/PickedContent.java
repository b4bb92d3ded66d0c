package dev.rowloom.internal.request;

import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.spi.json.JacksonMapper;
import dev.rowloom.spi.json.PickedMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a picked map holds, with the place of each value in its class. */
public record PickedContent(
        Map<String, @Nullable Object> values,
        Map<String, Serialization.Place> places,
        Set<String> written,
        Function<Serialization.Place, JacksonMapper.@Nullable Property> properties)
        implements PickedMap.Content {

    /** Returns null for any other map. */
    public static @Nullable PickedContent of(Map<?, ?> map) {
        return map instanceof PickedMap picked && picked.content() instanceof PickedContent content ? content : null;
    }

    @Override
    public JacksonMapper.@Nullable Property propertyOf(String key) {
        Serialization.Place place = places.get(key);
        return place == null ? null : properties.apply(place);
    }

    @Override
    public boolean isWritten(String key) {
        return written.contains(key);
    }
}
