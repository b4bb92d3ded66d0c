package dev.rowloom.internal.request;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a search request from each of its forms. */
public final class SearchRequests {

    private static final List<String> KEYS = List.of("filter", "sort", "fields", "after", "before", "size");

    private SearchRequests() {}

    /**
     * A request, with the size of the text that it came from.
     *
     * @param view the JSON view of its response, which holds on whatever thread the search runs
     */
    public record Parsed(
            Map<String, @Nullable Object> filter,
            Optional<String> sort,
            List<String> fields,
            Optional<String> after,
            Optional<String> before,
            Optional<Integer> size,
            long bytes,
            @Nullable Class<?> view)
            implements SearchRequest {

        @Override
        public SearchRequest withAfter(String cursor) {
            return new Parsed(filter, sort, fields, Optional.of(cursor), Optional.empty(), size, bytes, view);
        }

        @Override
        public SearchRequest withBefore(String cursor) {
            return new Parsed(filter, sort, fields, Optional.empty(), Optional.of(cursor), size, bytes, view);
        }

        public SearchRequest inView(@Nullable Class<?> other) {
            return new Parsed(filter, sort, fields, after, before, size, bytes, other);
        }

        /** Frameworks log their arguments, and a filter or a cursor holds values. */
        @Override
        public String toString() {
            return "SearchRequest[" + bytes + " bytes]";
        }
    }

    public static SearchRequest fromJson(InputStream json, RequestLimits limits) throws IOException {
        return fromJson(JsonValues.read(json, limits), limits);
    }

    public static SearchRequest fromJson(String json, RequestLimits limits) {
        Object request = JsonValues.parse(json, "", limits);
        if (request != null && !(request instanceof Map)) {
            throw new InvalidQueryException("", "The request must be a JSON object.", KEYS);
        }
        return fromText(request == null ? Map.of() : (Map<?, ?>) request, JsonValues.sizeOf(json), limits);
    }

    public static SearchRequest fromParameters(Map<String, List<String>> parameters, RequestLimits limits) {
        Map<String, @Nullable Object> values = new HashMap<>();
        long bytes = 0;
        for (Map.Entry<String, List<String>> parameter : parameters.entrySet()) {
            String name = parameter.getKey();
            List<String> given = parameter.getValue().stream()
                    .filter(value -> !value.isBlank())
                    .toList();
            if (!KEYS.contains(name)) {
                requireUnrelated(name);
            } else if (!given.isEmpty()) {
                if (given.size() > 1 && !name.equals("sort") && !name.equals("fields")) {
                    throw Invalid.at(
                            name, "The parameter is repeated, and one of the two would be lost. Give it once.");
                }
                String text = String.join(",", given);
                bytes += JsonValues.sizeOf(text);
                JsonValues.requireSize(bytes, name, limits);
                values.put(name, name.equals("filter") ? JsonValues.parse(text, name, limits) : text);
            }
        }
        return fromText(values, bytes, limits);
    }

    /** A list with commas has the limit of an array, which is checked before it is split. */
    private static SearchRequest fromText(Map<?, ? extends @Nullable Object> values, long bytes, RequestLimits limits) {
        if (values.get("fields") instanceof String list) {
            Invalid.requireWithin(
                    limits, Limit.MAX_VALUES, list.chars().filter(c -> c == ',').count() + 1, "fields", "values");
        }
        return fromValues(values, bytes);
    }

    /** A parameter that was meant for the search must not be passed over. */
    private static void requireUnrelated(String name) {
        if (Invalid.stripped(name).startsWith("{")) {
            throw Invalid.at("", "JSON was sent as a form. Set the header Content-Type: application/json.");
        }
        String stem = name.split("[\\[.]", 2)[0];
        if (KEYS.contains(stem)) {
            throw Invalid.at(
                    Invalid.shown(name),
                    "Give \"" + stem + "\" as one parameter, with no brackets or dots in its name. A filter is JSON.");
        }
        if (Invalid.nearest(stem, KEYS) != null || stem.equalsIgnoreCase("filters")) {
            throw Invalid.unknown(Invalid.shown(name), "parameter", stem, KEYS);
        }
    }

    public static Parsed fromValues(Map<?, ? extends @Nullable Object> values, long bytes) {
        for (Object key : values.keySet()) {
            if (!KEYS.contains(String.valueOf(key))) {
                throw Invalid.unknown(Invalid.shown(String.valueOf(key)), "key", String.valueOf(key), KEYS);
            }
        }
        Object size = values.get("size");
        Object fields = values.get("fields");
        Parsed request = new Parsed(
                filter(values.get("filter")),
                Optional.of(String.join(",", texts(values.get("sort"), "sort"))).filter(sort -> !sort.isBlank()),
                fields instanceof String list && !list.isBlank()
                        ? List.of(list.split(",", -1))
                        : texts(fields, "fields"),
                cursor(values.get("after"), "after"),
                cursor(values.get("before"), "before"),
                size == null ? Optional.empty() : Optional.of((int) Numbers.whole(size, 1, Integer.MAX_VALUE, "size")),
                bytes,
                null);
        if (fields instanceof Collection && request.fields.isEmpty()) {
            throw Invalid.at("fields", "No field is picked. Name at least one, or leave the key out to get all.");
        }
        if (request.after.isPresent() && request.before.isPresent()) {
            throw Invalid.at("before", "A page is either after a cursor or before one. Give only one of the two.");
        }
        return request;
    }

    private static Map<String, @Nullable Object> filter(@Nullable Object given) {
        Map<String, @Nullable Object> filter = new LinkedHashMap<>();
        if (given instanceof Map<?, ?> entries) {
            entries.forEach((key, value) -> filter.put(String.valueOf(key), value));
        } else if (given != null) {
            throw Invalid.at("filter", "It must be an object, such as {\"name\": {\"equals\": \"x\"}}.");
        }
        return Collections.<String, @Nullable Object>unmodifiableMap(filter);
    }

    private static List<String> texts(@Nullable Object given, String path) {
        if (given == null || given instanceof String) {
            return given instanceof String text && !text.isBlank() ? List.of(text) : List.of();
        }
        if (!(given instanceof Collection<?> texts) || !texts.stream().allMatch(String.class::isInstance)) {
            throw Invalid.at(path, "It must be a text, or an array of texts.");
        }
        return texts.stream().map(String.class::cast).toList();
    }

    private static Optional<String> cursor(@Nullable Object given, String path) {
        if (given != null && !(given instanceof String)) {
            throw Invalid.at(path, "It must be the text of a cursor that an earlier page gave.");
        }
        return Optional.ofNullable((String) given).filter(text -> !text.isBlank());
    }
}
