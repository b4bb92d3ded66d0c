package dev.rowloom.spi.web;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.internal.request.SearchRequests;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the search of an HTTP request, as a starter does for a handler's argument. */
public final class SearchBinding {

    private SearchBinding() {}

    /**
     * Reads a search from a query string and a body, which may share it but not repeat each other.
     *
     * @param parameters the decoded ones of the query string
     * @param body JSON, or empty
     * @param view the JSON view of the response, which then holds on whatever thread the search runs
     * @throws InvalidQueryException if either is malformed, or both have the same part
     */
    public static SearchRequest read(
            Map<String, List<String>> parameters, InputStream body, RequestLimits limits, @Nullable Class<?> view)
            throws IOException {
        Map<String, Object> merged = partsOf(SearchRequest.fromParameters(parameters, limits));
        partsOf(SearchRequest.fromJson(body, limits)).forEach((name, value) -> {
            if (merged.put(name, value) != null) {
                throw new InvalidQueryException(
                        name, "It is in both the body and the query string. Give it once.", List.of());
            }
        });
        return SearchRequests.fromValues(merged, 0).inView(view);
    }

    private static Map<String, Object> partsOf(SearchRequest request) {
        Map<String, Object> parts = new HashMap<>();
        Optional.of(request.filter())
                .filter(filter -> !filter.isEmpty())
                .ifPresent(filter -> parts.put("filter", filter));
        Optional.of(request.fields())
                .filter(fields -> !fields.isEmpty())
                .ifPresent(fields -> parts.put("fields", fields));
        request.sort().ifPresent(sort -> parts.put("sort", sort));
        request.after().ifPresent(cursor -> parts.put("after", cursor));
        request.before().ifPresent(cursor -> parts.put("before", cursor));
        request.size().ifPresent(size -> parts.put("size", size));
        return parts;
    }
}
