package dev.rowloom.spring.web;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.resource.write.Input;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceInput;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** Reads the document of a write. Members that JSON:API does not define, and those that start with @, are ignored. */
final class RequestDocuments {

    private static final String DATA = "/data";

    private RequestDocuments() {}

    static Map<?, ?> document(HttpServletRequest request, RequestLimits limits) throws IOException {
        Negotiation.requireDocument(request);
        Object document;
        try {
            document = JsonValues.parse(JsonValues.read(request.getInputStream(), limits), "", limits);
        } catch (InvalidQueryException e) {
            throw new Refusal(HttpStatus.BAD_REQUEST, Map.of(), "The body is refused. " + e.getMessage());
        }
        return object(document, "");
    }

    /** @param id null for a create */
    static ResourceInput resource(Map<?, ?> document, String type, @Nullable String id) {
        Map<?, ?> object = object(member(document, "data", ""), DATA);
        if (!text(object, "type", DATA).equals(type)) {
            throw new Refusal(
                    HttpStatus.CONFLICT,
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
        throw Refusal.malformed(pointer, (pointer.isEmpty() ? "The body" : "It") + " must be a JSON object.");
    }

    private static @Nullable Object member(Map<?, ?> object, String name, String pointer) {
        if (!object.containsKey(name)) {
            throw Refusal.malformed(pointer, "The member \"" + name + "\" is missing.");
        }
        return object.get(name);
    }

    private static String text(Map<?, ?> object, String name, String pointer) {
        if (member(object, name, pointer) instanceof String text) {
            return text;
        }
        throw Refusal.malformed(pointer + "/" + name, "It must be a string, in double quotes.");
    }
}
