package dev.rowloom.internal.request.search;

import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.Filters;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes the top-level conditions on one field out of a filter that has been checked, so that the field's facet still
 * offers the values that are not chosen. A condition under {@code or}, {@code not}, {@code every} or {@code none} goes
 * only if all of that is about the field, since taking a part would change what the rest means.
 */
public final class OtherConditions {

    private OtherConditions() {}

    public static @Nullable Object of(Object filter, Field.Group fields, FacetField facet) {
        return without(filter, fields, facet.steps());
    }

    /** @param steps the path of the facet's field from the one that the filter is on */
    private static @Nullable Object without(@Nullable Object filter, Field field, List<String> steps) {
        if (filter instanceof Collection<?> filters) {
            return filters.stream().map(each -> without(each, field, steps)).toList();
        }
        if (!(filter instanceof Map<?, ?> entries)) {
            return filter;
        }
        Map<String, @Nullable Object> kept = new LinkedHashMap<>();
        entries.forEach((name, operand) -> {
            String key = String.valueOf(name);
            if (!isOnlyOn(key, operand, field, steps)) {
                Field inner = into(key, field, steps);
                boolean topLevel = field instanceof Field.Elements
                        ? key.equals("some") || key.equals("and")
                        : !key.equals("or") && !key.equals("not");
                kept.put(key, inner != null && topLevel ? without(operand, inner, after(key, field, steps)) : operand);
            }
        });
        return kept;
    }

    private static boolean isOnlyOn(@Nullable Object filter, Field field, List<String> steps) {
        if (filter instanceof Collection<?> filters) {
            return filters.stream().allMatch(each -> isOnlyOn(each, field, steps));
        }
        return !(filter instanceof Map<?, ?> entries)
                || entries.entrySet().stream()
                        .allMatch(entry -> isOnlyOn(String.valueOf(entry.getKey()), entry.getValue(), field, steps));
    }

    private static boolean isOnlyOn(String key, @Nullable Object operand, Field field, List<String> steps) {
        List<String> rest = after(key, field, steps);
        Field inner = into(key, field, steps);
        return operand == null || rest.isEmpty() || (inner != null && isOnlyOn(operand, inner, rest));
    }

    /** Returns what a key's operand is a filter on, or null if it is a rule or leads away from the path. */
    private static @Nullable Field into(String key, Field field, List<String> steps) {
        if (Filters.CONNECTIVES.contains(key)) {
            return field;
        }
        if (!(field instanceof Field.Group group)) {
            return field.parts().get(0);
        }
        return group.members().stream()
                .filter(member -> member.name().equals(key)
                        && key.equals(steps.get(0))
                        && !group.rules().containsKey(key))
                .map(Field.Member::field)
                .findFirst()
                .orElse(null);
    }

    private static List<String> after(String key, Field field, List<String> steps) {
        return field instanceof Field.Group && !Filters.CONNECTIVES.contains(key) && key.equals(steps.get(0))
                ? steps.subList(1, steps.size())
                : steps;
    }
}
