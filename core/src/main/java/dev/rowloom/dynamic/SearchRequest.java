package dev.rowloom.dynamic;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.request.search.QueryStrings;
import dev.rowloom.internal.request.search.SearchRequests;
import dev.rowloom.statement.Select;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a client asks of a search endpoint: {@code filter}, {@code q}, {@code sort}, {@code fields}, {@code size}, {@code
 * page}, {@code after}, {@code before}, {@code total} and {@code facets}, each optional. Reading one checks its form, and
 * {@link Select#search} checks its names and values. Both throw {@link InvalidQueryException}. In Spring MVC it can be
 * the argument of a handler method.
 *
 * <p>An endpoint may have its own use for the query parameters {@code page}, {@code q}, {@code total} and {@code facets}.
 * So there their form is checked only when they are asked for, by {@link Select#search} or by the methods of their names.
 *
 * <p>Only Rowloom implements it.
 */
public interface SearchRequest {

    /** Reads a JSON object, within the default limits. Blank text asks for the first page of everything. */
    static SearchRequest fromJson(String json) {
        return fromJson(json, RequestLimits.DEFAULTS);
    }

    /** Reads a JSON object, within limits that should be those of the connection. */
    static SearchRequest fromJson(String json, RequestLimits limits) {
        return SearchRequests.fromJson(json, limits);
    }

    /** Reads a JSON object from a stream, but no more of it than the limits allow. The stream stays open. */
    static SearchRequest fromJson(InputStream json, RequestLimits limits) throws IOException {
        return SearchRequests.fromJson(json, limits);
    }

    /**
     * Reads the decoded parameters of a query string. A filter is JSON, or parameters such as {@code
     * filter[name][contains]}. A list has commas, or its parameter is repeated, with or without {@code []}.
     * Parameters with other names are left to the application, unless they look like a misspelling of one of these.
     */
    static SearchRequest fromParameters(Map<String, List<String>> parameters, RequestLimits limits) {
        return QueryStrings.read(parameters, limits);
    }

    /** Reads maps and collections with the structure of the JSON form. The filter must not change afterwards. */
    static SearchRequest fromValues(Map<String, ? extends @Nullable Object> values) {
        return SearchRequests.fromValues(values, 0);
    }

    /**
     * Returns the filter, which is empty if there is none. Numbers from JSON are {@code BigDecimal}s. Parameters with
     * brackets are nested maps of texts, whose short forms {@link DynamicCondition#withValues} knows only in this very map.
     */
    Map<String, @Nullable Object> filter();

    /** Returns the sort, in the form of {@link Select#orderByFromString}. */
    Optional<String> sort();

    /** Returns the dotted paths to pick, or nothing for all fields. */
    List<String> fields();

    /** Returns the cursor that the page follows. */
    Optional<String> after();

    /** Returns the cursor that the page precedes. */
    Optional<String> before();

    /** Returns the most results that the page may have. */
    Optional<Integer> size();

    /** Returns the number of the page, from 1. */
    Optional<Integer> page();

    /** Returns the free text to search for, unless it is blank. */
    Optional<String> q();

    /** Tells whether it asks for the total. A page by number has one anyway. */
    boolean total();

    /** Returns the dotted paths of the fields whose values are to be counted. */
    List<String> facets();

    /** Returns the same request for the page after a cursor. */
    SearchRequest withAfter(String cursor);

    /** Returns the same request for the page before a cursor. */
    SearchRequest withBefore(String cursor);
}
