package dev.rowloom.internal.request.search;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.Numbers;
import dev.rowloom.internal.request.SortParser;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads a search request from each of its forms. */
public final class SearchRequests {

    /** The keys that every search reads. */
    static final List<String> KEYS = List.of("filter", "sort", "fields", "after", "before", "size");

    static final List<String> ALL_KEYS = Lists.concat(KEYS, SearchOptions.KEYS);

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
            SearchOptions options,
            long bytes,
            @Nullable Class<?> view)
            implements SearchRequest {

        @Override
        public Optional<Integer> page() {
            return options.page();
        }

        @Override
        public Optional<String> q() {
            return options.q();
        }

        @Override
        public boolean total() {
            return options.total();
        }

        @Override
        public List<String> facets() {
            return options.facets();
        }

        @Override
        public SearchRequest withAfter(String cursor) {
            return new Parsed(
                    filter,
                    sort,
                    fields,
                    Optional.of(cursor),
                    Optional.empty(),
                    size,
                    options.withoutPage(),
                    bytes,
                    view);
        }

        @Override
        public SearchRequest withBefore(String cursor) {
            return new Parsed(
                    filter,
                    sort,
                    fields,
                    Optional.empty(),
                    Optional.of(cursor),
                    size,
                    options.withoutPage(),
                    bytes,
                    view);
        }

        public SearchRequest inView(@Nullable Class<?> other) {
            return new Parsed(filter, sort, fields, after, before, size, options, bytes, other);
        }

        public Parsed with(SearchOptions other) {
            return new Parsed(filter, sort, fields, after, before, size, other, bytes, view);
        }

        /** Frameworks log their arguments, and a filter or a cursor holds values. */
        @Override
        public String toString() {
            return "SearchRequest[" + bytes + " bytes]";
        }
    }

    public static Parsed fromJson(InputStream json, RequestLimits limits) throws IOException {
        return fromJson(JsonValues.read(json, limits), limits);
    }

    public static Parsed fromJson(String json, RequestLimits limits) {
        Object request = JsonValues.parse(json, "", limits);
        if (request != null && !(request instanceof Map)) {
            throw new InvalidQueryException("", "The request must be a JSON object.", ALL_KEYS);
        }
        return fromText(request == null ? Map.of() : (Map<?, ?>) request, JsonValues.sizeOf(json), limits);
    }

    /** Returns one request from the two places of an HTTP request, which may share it but not repeat each other. */
    public static Parsed merged(Parsed body, Parsed query) {
        Predicate<Map<String, @Nullable Object>> hasKeys = filter -> !filter.isEmpty();
        Predicate<List<String>> hasPaths = fields -> !fields.isEmpty();
        return checked(new Parsed(
                either(
                                "filter",
                                Optional.of(body.filter).filter(hasKeys),
                                Optional.of(query.filter).filter(hasKeys))
                        .orElse(Map.of()),
                either("sort", body.sort, query.sort),
                either(
                                "fields",
                                Optional.of(body.fields).filter(hasPaths),
                                Optional.of(query.fields).filter(hasPaths))
                        .orElse(List.of()),
                either("after", body.after, query.after),
                either("before", body.before, query.before),
                either("size", body.size, query.size),
                new SearchOptions(body.options.body(), query.options.parameters()),
                0,
                null));
    }

    static <T> Optional<T> either(String key, Optional<T> inBody, Optional<T> inQuery) {
        if (inBody.isPresent() && inQuery.isPresent()) {
            throw Invalid.at(key, "It is in both the body and the query string. Give it once.");
        }
        return inBody.or(() -> inQuery);
    }

    /** A list with commas has the limit of an array, which is checked before it is split. */
    static Parsed fromText(Map<?, ? extends @Nullable Object> values, long bytes, RequestLimits limits) {
        for (String key : List.of("fields", "facets")) {
            if (values.get(key) instanceof String list) {
                Invalid.requireWithin(
                        limits,
                        Limit.MAX_VALUES,
                        list.chars().filter(c -> c == ',').count() + 1,
                        key,
                        "values");
            }
        }
        return fromValues(values, bytes);
    }

    public static Parsed fromValues(Map<?, ? extends @Nullable Object> values, long bytes) {
        for (Object key : values.keySet()) {
            if (!ALL_KEYS.contains(String.valueOf(key))) {
                throw Invalid.unknown(Invalid.shown(String.valueOf(key)), "key", String.valueOf(key), ALL_KEYS);
            }
        }
        Object size = values.get("size");
        Object fields = values.get("fields");
        Parsed request = new Parsed(
                filter(values.get("filter")),
                Optional.of(SortParser.joined(texts(values.get("sort"), "sort")))
                        .filter(sort -> !sort.isBlank()),
                paths(fields, "fields"),
                cursor(values.get("after"), "after"),
                cursor(values.get("before"), "before"),
                size == null ? Optional.empty() : Optional.of((int) Numbers.whole(size, 1, Integer.MAX_VALUE, "size")),
                SearchOptions.ofBody(values),
                bytes,
                null);
        if (fields instanceof Collection && request.fields.isEmpty()) {
            throw Invalid.at("fields", "No field is picked. Name at least one, or leave the key out to get all.");
        }
        return checked(request);
    }

    private static Parsed checked(Parsed request) {
        if (request.after.isPresent() && request.before.isPresent()) {
            throw Invalid.at("before", "A page is either after a cursor or before one. Give only one of the two.");
        }
        return request;
    }

    /** Reads an array of paths, or a text with commas. */
    static List<String> paths(@Nullable Object given, String key) {
        return given instanceof String list && !list.isBlank() ? List.of(list.split(",", -1)) : texts(given, key);
    }

    static Map<String, @Nullable Object> filter(@Nullable Object given) {
        if (given instanceof QueryFilter brackets) {
            return brackets;
        }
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
