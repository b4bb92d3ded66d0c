package dev.rowloom.internal.request.search;

import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.request.Comparisons;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.SortParser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the parameters of a query string, in the forms that front ends and their libraries write. */
public final class QueryStrings {

    private static final Set<String> LISTS = Set.of("sort", "fields", "facets");
    private static final Pattern ELEMENT = Pattern.compile("\\w++(?:\\[(\\d{0,9})])?");
    private static final Pattern STEM_END = Pattern.compile("[\\[.]");

    private QueryStrings() {}

    public static SearchRequests.Parsed read(Map<String, List<String>> parameters, RequestLimits limits) {
        Map<String, List<String>> brackets = new LinkedHashMap<>();
        Map<String, List<String>> own = new LinkedHashMap<>();
        Map<String, List<String>> optional = new LinkedHashMap<>();
        long bytes = 0;
        for (Map.Entry<String, List<String>> parameter : parameters.entrySet()) {
            String name = parameter.getKey();
            List<String> values = List.copyOf(parameter.getValue());
            if (SearchRequests.KEYS.contains(stemOf(name))) {
                boolean bracketed = name.startsWith("filter[");
                bytes += (bracketed ? JsonValues.sizeOf(name) : 0) + sizeOf(values);
                JsonValues.requireSize(bytes, Invalid.parameter(name), limits);
                (bracketed ? brackets : own).put(name, bracketed && values.isEmpty() ? List.of("") : values);
            } else {
                requireUnrelated(name);
                if (SearchOptions.KEYS.contains(stemOf(name)) || meantKey(name) != null) {
                    optional.put(name, values);
                }
            }
        }
        Map<String, @Nullable Object> values = new HashMap<>();
        SearchRequests.KEYS.forEach(key -> values.put(key, valueOf(key, own)));
        if (values.get("filter") instanceof String json) {
            values.put("filter", JsonValues.parse(json, "filter", limits));
        }
        if (!brackets.isEmpty()) {
            values.put("filter", new QueryFilter(SearchRequests.filter(values.get("filter")), brackets, limits));
        }
        return SearchRequests.fromText(values, bytes, limits).with(new SearchOptions(Map.of(), optional));
    }

    /** Returns a key's text, with commas if it is a list, or null if it is blank. */
    static @Nullable String valueOf(String key, Map<String, List<String>> parameters) {
        Map<Integer, List<String>> byIndex = new TreeMap<>();
        parameters.forEach((name, values) -> {
            if (stemOf(name).equals(key)) {
                values.stream()
                        .filter(value -> !value.isBlank())
                        .forEach(byIndex.computeIfAbsent(indexIn(name, key), index -> new ArrayList<>())::add);
            }
        });
        List<String> given = byIndex.values().stream().flatMap(List::stream).toList();
        if (given.size() > 1 && !LISTS.contains(key)) {
            throw Invalid.at(key, "The parameter is repeated, and one of the two would be lost. Give it once.");
        }
        return given.isEmpty() ? null : key.equals("sort") ? SortParser.joined(given) : String.join(",", given);
    }

    static long sizeOf(List<String> values) {
        return values.stream().mapToLong(JsonValues::sizeOf).sum();
    }

    /** Returns the key of a search that another name is likely to be a slip for, or null. */
    static @Nullable String meantKey(String name) {
        String stem = stemOf(name);
        if (SearchOptions.KEYS.contains(stem)) {
            return null;
        }
        if (name.endsWith("]") && Comparisons.isBuiltIn(name.substring(name.lastIndexOf('[') + 1, name.length() - 1))) {
            return "filter";
        }
        return SearchRequests.ALL_KEYS.stream()
                .filter(key -> lettersOf(key).equals(lettersOf(stem)) || key.equalsIgnoreCase(stem + "s"))
                .findFirst()
                .orElse(null);
    }

    /** Returns what a name has in common with one in another case, or with swapped letters. */
    private static List<Integer> lettersOf(String name) {
        return Invalid.stripped(name)
                .toLowerCase(Locale.ROOT)
                .chars()
                .sorted()
                .boxed()
                .toList();
    }

    private static String stemOf(String name) {
        return STEM_END.split(name, 2)[0];
    }

    private static int indexIn(String name, String key) {
        Matcher element = ELEMENT.matcher(name);
        if (!name.equals(key) && !(LISTS.contains(key) && element.matches())) {
            String form = key.equals("filter")
                    ? "as JSON, or as in filter[album.title][contains]=x"
                    : LISTS.contains(key)
                            ? "as in " + key + "=a,b or " + key + "[]=a"
                            : "as one parameter, with no brackets or dots in its name";
            throw Invalid.at(Invalid.parameter(name), "Give \"" + key + "\" " + form + ".");
        }
        return name.equals(key) || element.group(1).isEmpty() ? -1 : Integer.parseInt(element.group(1));
    }

    /** A parameter that was meant for the search must not be passed over. */
    private static void requireUnrelated(String name) {
        if (Invalid.stripped(name).startsWith("{")) {
            throw Invalid.at("", "JSON was sent as a form. Set the header Content-Type: application/json.");
        }
        String stem = stemOf(name);
        if (Invalid.nearest(stem, SearchRequests.KEYS) != null || stem.equalsIgnoreCase("filters")) {
            throw Invalid.unknown(Invalid.shown(name), "parameter", stem, SearchRequests.ALL_KEYS);
        }
    }
}
