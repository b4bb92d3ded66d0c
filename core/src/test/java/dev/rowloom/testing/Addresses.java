package dev.rowloom.testing;

import dev.rowloom.execution.JsonConverter;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.JsonWriter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;

/** A converter for one record and for lists of it, since this module has no mapper. */
public final class Addresses implements JsonConverter {

    public record Address(String city, int zip) {}

    @Override
    public String toJson(Object value, Type type) {
        return JsonWriter.write(plain(value));
    }

    private static Object plain(Object value) {
        if (value instanceof Address address) {
            return Map.of("city", address.city(), "zip", address.zip());
        }
        return value instanceof List<?> list
                ? list.stream().map(Addresses::plain).toList()
                : value;
    }

    @Override
    public Object fromJson(String text, Type type) {
        return typed(JsonValues.parseStored(text), type);
    }

    private static Object typed(Object value, Type type) {
        if (value == null) {
            return null;
        }
        if (type instanceof ParameterizedType list) {
            return ((List<?>) value)
                    .stream()
                            .map(element -> typed(element, list.getActualTypeArguments()[0]))
                            .toList();
        }
        Map<?, ?> members = (Map<?, ?>) value;
        return ((Class<?>) type)
                .cast(new Address((String) members.get("city"), ((Number) members.get("zip")).intValue()));
    }
}
