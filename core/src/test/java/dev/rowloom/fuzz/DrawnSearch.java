package dev.rowloom.fuzz;

import dev.rowloom.internal.request.JsonWriter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes searches that keep to the grammar, since bytes that are changed at random seldom get as far as the database. */
final class DrawnSearch {

    private static final List<String> FOR_ALL =
            List.of("equals", "notEquals", "is", "isNot", "in", "notIn", "isNull", "isNotNull");
    private static final List<String> FOR_ORDERED =
            List.of("lessThan", "lessOrEqual", "greaterThan", "greaterOrEqual", "between");
    private static final List<String> FOR_TEXT = List.of(
            "contains",
            "notContains",
            "startsWith",
            "endsWith",
            "like",
            "notLike",
            "equalsInsensitive",
            "containsInsensitive",
            "likeInsensitive");
    private static final List<String> QUANTIFIERS = List.of("some", "every", "none");
    private static final List<String> DIRECTIONS = List.of(
            "", " desc", " asc nulls last", " desc nulls first", " insensitive", " desc nulls last insensitive");
    private static final int DEEPEST = 5;

    private final Draws draws;

    private DrawnSearch(Draws draws) {
        this.draws = draws;
    }

    static String json(Draws draws) {
        DrawnSearch search = new DrawnSearch(draws);
        Map<String, Object> request = new LinkedHashMap<>();
        request.put("filter", search.filter(true, 0));
        request.put("sort", search.several(() -> search.path("parent.") + draws.oneOf(DIRECTIONS)));
        request.put("fields", search.several(() -> search.path(draws.oneIn(2) ? "parent." : "children.")));
        request.put("size", 1 + draws.below(3));
        return JsonWriter.write(request);
    }

    static Map<String, Object> filter(Draws draws) {
        return new DrawnSearch(draws).filter(true, 0);
    }

    private String path(String owner) {
        return (draws.oneIn(3) ? owner : "") + draws.oneOf(EdgeValues.FIELDS);
    }

    private Map<String, Object> filter(boolean ofRoot, int depth) {
        return switch (depth == DEEPEST ? 0 : draws.below(ofRoot ? 8 : 5)) {
            case 3 -> Map.of("not", filter(ofRoot, depth + 1));
            case 4 -> Map.of(draws.oneIn(2) ? "and" : "or", several(() -> filter(ofRoot, depth + 1)));
            case 5 -> Map.of("parent", filter(false, depth + 1));
            case 6 -> Map.of("children", Map.of(draws.oneOf(QUANTIFIERS), filter(false, depth + 1)));
            case 7 -> Map.of("names", Map.of(draws.oneOf(QUANTIFIERS), test("name")));
            default -> {
                String field = draws.oneOf(EdgeValues.FIELDS);
                yield Map.of(field, test(field));
            }
        };
    }

    private Map<String, Object> test(String field) {
        boolean matchesText = (field.equals("name") || field.equals("token")) && draws.oneIn(2);
        String operator = draws.oneOf(matchesText ? FOR_TEXT : draws.oneIn(3) ? FOR_ORDERED : FOR_ALL);
        Object operand = switch (operator) {
            case "isNull", "isNotNull" -> draws.oneIn(2);
            case "in", "notIn" -> draws.oneIn(4) ? List.of() : several(() -> value(field));
            case "between" -> List.of(value(field), value(field));
            default -> draws.oneIn(12) ? null : value(matchesText ? "name" : field);
        };
        return Collections.singletonMap(operator + (draws.oneIn(8) ? "IfValue" : ""), operand);
    }

    private String value(String field) {
        List<String> edges = EdgeValues.BY_FIELD.get(field);
        return draws.oneIn(16) ? draws.text() : draws.oneIn(2) ? draws.oneOf(edges) : edges.get(0);
    }

    private <T> List<T> several(Supplier<T> each) {
        return Stream.generate(each).limit(1 + draws.below(3)).toList();
    }
}
