package dev.rowloom.spi.web;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.internal.request.search.QueryStrings;
import dev.rowloom.internal.request.search.SearchRequests;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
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
        return SearchRequests.merged(SearchRequests.fromJson(body, limits), QueryStrings.read(parameters, limits))
                .inView(view);
    }
}
