package dev.rowloom.dynamic;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.internal.request.SearchRequests;
import dev.rowloom.statement.Select;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a client asks of a search endpoint: {@code filter}, {@code sort}, {@code fields}, {@code after}, {@code before}
 * and {@code size}, each optional. Reading one checks its form, and {@link Select#executeSearch} checks its names and
 * values. Both throw {@link InvalidQueryException}. In Spring MVC it can be the argument of a handler method.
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
     * Reads the decoded parameters of a query string, where {@code filter} is JSON and {@code fields} has commas.
     * Parameters with other names are left to the application, unless they look like a misspelling of one of these.
     */
    static SearchRequest fromParameters(Map<String, List<String>> parameters, RequestLimits limits) {
        return SearchRequests.fromParameters(parameters, limits);
    }

    /** Reads maps and collections with the structure of the JSON form. The filter must not change afterwards. */
    static SearchRequest fromValues(Map<String, ? extends @Nullable Object> values) {
        return SearchRequests.fromValues(values, 0);
    }

    /** Returns the filter, which is empty if there is none. Numbers from JSON are {@code BigDecimal}s. */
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

    /** Returns the same request for the page after a cursor. */
    SearchRequest withAfter(String cursor);

    /** Returns the same request for the page before a cursor. */
    SearchRequest withBefore(String cursor);
}
