package dev.rowloom.internal.resource.read;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.resource.ResourceRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parameters of a request, sorted into their families. */
public final class Parameters {

    public static final String INCLUDE = "include";
    public static final String SORT = "sort";
    public static final String FILTER = "filter";
    public static final String SIZE = "page[size]";
    public static final String NUMBER = "page[number]";
    public static final String AFTER = "page[after]";
    public static final String BEFORE = "page[before]";

    private static final List<String> PAGING = List.of(SIZE, NUMBER, AFTER, BEFORE);
    private static final List<String> OF_OBJECTS = List.of(INCLUDE, "fields[type]");
    private static final List<String> OF_LISTS = Lists.concat(List.of(SORT, FILTER, "filter[path][operator]"), PAGING);
    private static final Pattern FIELDSET = Pattern.compile("fields\\[([^\\[\\]]*)]");

    private final ResourceRequest request;
    private final Map<String, String> fieldsets = new LinkedHashMap<>();
    private final Map<String, List<String>> filters = new LinkedHashMap<>();

    /** @param list whether the request is for a list, which can be filtered, sorted and paged */
    Parameters(ResourceRequest request, boolean list, RequestLimits limits) {
        this.request = request;
        long length = 0;
        for (Map.Entry<String, List<String>> parameter : request.parameters().entrySet()) {
            String name = parameter.getKey();
            length += name.length()
                    + parameter.getValue().stream().mapToLong(String::length).sum();
            Invalid.requireWithin(limits, Limit.MAX_BODY_BYTES, length, shown(name), "characters in all");
            Matcher fieldset = FIELDSET.matcher(name);
            boolean filter = name.equals(FILTER) || name.startsWith("filter[");
            if (fieldset.matches()) {
                fieldsets.put(fieldset.group(1), joined(name));
            } else if (filter || name.equals(SORT) || PAGING.contains(name)) {
                if (!list) {
                    throw new InvalidQueryException(
                            shown(name), "Only a list can be filtered, sorted or paged.", OF_OBJECTS);
                }
                if (filter) {
                    filters.put(name, parameter.getValue());
                }
            } else if (!name.equals(INCLUDE)) {
                throw Invalid.unknown(
                        shown(name), "parameter", name, list ? Lists.concat(OF_OBJECTS, OF_LISTS) : OF_OBJECTS);
            }
        }
    }

    /** Returns a parameter's name as the path of an error. */
    public static String shown(String name) {
        return Invalid.parameter(name);
    }

    static InvalidQueryException blame(String name, InvalidQueryException failure) {
        return new InvalidQueryException(shown(name), failure.problem(), failure.choices(), failure.getCause());
    }

    static InvalidQueryException repeated(String name) {
        return Invalid.repeated(name);
    }

    /** Splits a list with commas. Blank text is an empty list. */
    public static List<String> items(String list) {
        return Invalid.stripped(list).isEmpty()
                ? List.of()
                : Lists.map(List.of(list.split(",", -1)), Invalid::stripped);
    }

    ResourceRequest request() {
        return request;
    }

    boolean has(String name) {
        return request.parameters().containsKey(name);
    }

    /** Returns a list with commas, which may be spread over repeats of its parameter. */
    String joined(String name) {
        return request.parameters().getOrDefault(name, List.of()).stream()
                .filter(value -> !value.isBlank())
                .collect(Collectors.joining(","));
    }

    @Nullable
    String single(String name) {
        List<String> values = request.parameters().get(name);
        if (values != null && values.size() > 1) {
            throw repeated(name);
        }
        return values == null ? null : values.get(0);
    }

    /** Returns the list of fields for each type that has one. */
    Map<String, String> fieldsets() {
        return fieldsets;
    }

    Map<String, List<String>> filters() {
        return filters;
    }
}
