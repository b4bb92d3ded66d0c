package dev.rowloom.resource;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a client asks of a read, as JSON:API's parameters: {@code include}, {@code fields[type]}, {@code sort},
 * {@code filter[path][operator]} and {@code page[..]}. It is immutable, and is checked when it is used.
 */
public final class ResourceRequest {

    /** Asks for nothing but the default fields, of the first page. */
    public static final ResourceRequest NONE = new ResourceRequest(Map.of());

    private final Map<String, List<String>> parameters;

    private ResourceRequest(Map<String, List<String>> parameters) {
        this.parameters = parameters;
    }

    /** Takes the decoded parameters of a query string. */
    public static ResourceRequest of(Map<String, List<String>> parameters) {
        Map<String, List<String>> copy = new LinkedHashMap<>();
        parameters.forEach((name, values) -> copy.put(name, values.isEmpty() ? List.of("") : List.copyOf(values)));
        return new ResourceRequest(Collections.unmodifiableMap(copy));
    }

    /** Returns this request with a parameter, in place of any of that name. */
    public ResourceRequest with(String name, String value) {
        Map<String, List<String>> copy = new LinkedHashMap<>(parameters);
        copy.put(name, List.of(value));
        return new ResourceRequest(Collections.unmodifiableMap(copy));
    }

    /** Returns the parameters, in the order given. Each has at least one value. */
    public Map<String, List<String>> parameters() {
        return parameters;
    }
}
