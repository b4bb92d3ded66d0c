package dev.rowloom.internal.request.search;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.Numbers;
import dev.rowloom.internal.request.Operands;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The page number, free text, total and facets of a request. An endpoint may have query parameters of these names for a
 * use of its own, so those are checked only when they are asked for.
 *
 * @param body those of the body, which no endpoint may ignore
 * @param parameters the query parameters that have these names, or look like a slip for any key of a search
 */
public record SearchOptions(Map<String, Object> body, Map<String, List<String>> parameters) {

    public static final List<String> KEYS = List.of("page", "q", "total", "facets");

    /** Reads and checks those among the keys of a body. */
    public static SearchOptions ofBody(Map<?, ? extends @Nullable Object> values) {
        Map<String, Object> given = new HashMap<>();
        KEYS.forEach(key -> Optional.ofNullable(values.get(key)).ifPresent(value -> given.put(key, value)));
        SearchOptions options = new SearchOptions(Map.copyOf(given), Map.of());
        options.page();
        options.q();
        options.total();
        options.facets();
        return options;
    }

    public Optional<Integer> page() {
        return valueOf("page").map(page -> (int) Numbers.whole(page, 1, Integer.MAX_VALUE, "page"));
    }

    public Optional<String> q() {
        return valueOf("q")
                .map(text -> {
                    if (!(text instanceof String words)) {
                        throw Invalid.at("q", "It must be text, in double quotes.");
                    }
                    return Invalid.stripped(words);
                })
                .filter(words -> !words.isEmpty());
    }

    public boolean total() {
        return valueOf("total").map(total -> Operands.truth(total, "total")).orElse(false);
    }

    public List<String> facets() {
        return SearchRequests.paths(valueOf("facets").orElse(null), "facets");
    }

    /** Returns the size of the parameters, which reading the request did not count. */
    public long bytes() {
        return parameters.values().stream().mapToLong(QueryStrings::sizeOf).sum();
    }

    public void requireNoSlip() {
        for (String name : parameters.keySet()) {
            String meant = QueryStrings.meantKey(name);
            if (meant != null) {
                throw new InvalidQueryException(
                        Invalid.parameter(name),
                        "There is no such parameter. Did you mean \"" + meant + "\"?",
                        SearchRequests.ALL_KEYS);
            }
        }
    }

    /** Returns those of the body, for an endpoint that has no page numbers, total or facets to give. */
    public SearchOptions onlyTextOfBody() {
        SearchOptions own = new SearchOptions(body, Map.of());
        String refused = own.page().isPresent()
                ? "page"
                : own.total() ? "total" : own.facets().isEmpty() ? null : "facets";
        if (refused != null) {
            throw Invalid.at(refused, "This endpoint does not take it in the body. Leave it out.");
        }
        return own;
    }

    public SearchOptions withoutPage() {
        Map<String, Object> otherKeys = new HashMap<>(body);
        Map<String, List<String>> otherParameters = new LinkedHashMap<>(parameters);
        otherKeys.remove("page");
        otherParameters.remove("page");
        return new SearchOptions(otherKeys, otherParameters);
    }

    private Optional<Object> valueOf(String key) {
        return SearchRequests.either(
                key, Optional.ofNullable(body.get(key)), Optional.ofNullable(QueryStrings.valueOf(key, parameters)));
    }
}
