package dev.rowloom.internal.resource.jsonapi;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.resource.write.Input;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.spi.web.JsonApiException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the document of a write. Members that JSON:API does not define, and those that start with @, are ignored. */
final class RequestDocuments {

    private static final String DATA = "/data";

    private RequestDocuments() {}

    static Map<?, ?> document(InputStream body, RequestLimits limits) throws IOException {

        Object document;
        try {
            document = JsonValues.parse(JsonValues.read(body, limits), "", limits);
        } catch (InvalidQueryException e) {
            throw new JsonApiException(
                    HttpURLConnection.HTTP_BAD_REQUEST, Map.of(), "The body is refused. " + e.getMessage());
        }
        return object(document, "");
    }

    /** @param id null for a create */
    static ResourceInput resource(Map<?, ?> document, String type, @Nullable String id) {
        Map<?, ?> object = object(member(document, "data", ""), DATA);
        if (!text(object, "type", DATA).equals(type)) {
            throw new JsonApiException(
                    HttpURLConnection.HTTP_CONFLICT,
                    Map.of("pointer", DATA + "/type"),
                    "The type must be \"" + type + "\", as in the URL.");
        }
        String given = id != null || object.get("id") != null ? text(object, "id", DATA) : null;
        Map<String, Input.Targets> relationships = new LinkedHashMap<>();
        fields(object, "relationships").forEach((name, relationship) -> {
            String pointer = Input.pointer("relationships", name);
            relationships.put(name, targets(object(relationship, pointer), pointer));
        });
        return new Input(given, fields(object, "attributes"), relationships);
    }

    /** Reads a relationship, or a document that is one. */
    static Input.Targets targets(Map<?, ?> relationship, String place) {
        Object data = member(relationship, "data", place);
        String pointer = place + DATA;
        if (!(data instanceof List<?> array)) {
            return new Input.Targets(data == null ? List.of() : List.of(identifier(data, pointer)), false, false);
        }
        return new Input.Targets(
                IntStream.range(0, array.size())
                        .mapToObj(i -> identifier(array.get(i), pointer + "/" + i))
                        .toList(),
                true,
                relationship.get("links") instanceof Map<?, ?> links
                        && (links.get("next") != null || links.get("prev") != null));
    }

    static JsonApiException malformed(String pointer, String detail) {
        return new JsonApiException(HttpURLConnection.HTTP_BAD_REQUEST, Map.of("pointer", pointer), detail);
    }

    private static ResourceId identifier(@Nullable Object value, String pointer) {
        Map<?, ?> object = object(value, pointer);
        return new ResourceId(text(object, "type", pointer), text(object, "id", pointer));
    }

    private static Map<String, @Nullable Object> fields(Map<?, ?> resource, String group) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        if (resource.containsKey(group)) {
            object(resource.get(group), DATA + "/" + group).forEach((name, value) -> fields.put((String) name, value));
        }
        fields.keySet().removeIf(name -> name.startsWith("@"));
        return fields;
    }

    private static Map<?, ?> object(@Nullable Object value, String pointer) {
        if (value instanceof Map<?, ?> object) {
            return object;
        }
        throw malformed(pointer, (pointer.isEmpty() ? "The body" : "It") + " must be a JSON object.");
    }

    private static @Nullable Object member(Map<?, ?> object, String name, String pointer) {
        if (!object.containsKey(name)) {
            throw malformed(pointer, "The member \"" + name + "\" is missing.");
        }
        return object.get(name);
    }

    private static String text(Map<?, ?> object, String name, String pointer) {
        if (member(object, name, pointer) instanceof String text) {
            return text;
        }
        throw malformed(pointer + "/" + name, "It must be a string, in double quotes.");
    }
}
