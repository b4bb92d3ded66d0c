package dev.rowloom.internal.request.search;

import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.request.BracketFilter;
import dev.rowloom.internal.request.Comparisons;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.Notes;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The filter of a query string that has parameters such as {@code filter[name][contains]}. What their short forms mean
 * depends on the projection, which is not known when a request is read. As a map it has them as they were written.
 */
public final class QueryFilter extends AbstractMap<String, @Nullable Object> {

    private final Map<String, @Nullable Object> json;
    private final Map<String, List<String>> parameters;
    private final RequestLimits limits;

    /** @param json what the parameter {@code filter} has beside them */
    QueryFilter(Map<String, @Nullable Object> json, Map<String, List<String>> parameters, RequestLimits limits) {
        this.json = json;
        this.parameters = parameters;
        this.limits = limits;
    }

    /** Returns any filter in the filter language, for these fields. */
    public static Map<String, ? extends @Nullable Object> resolved(
            Map<String, ? extends @Nullable Object> filter, Field.Group fields) {
        return filter instanceof QueryFilter own ? own.read(new Members(fields)) : filter;
    }

    @Override
    public Set<Map.Entry<String, @Nullable Object>> entrySet() {
        return read(QueryFilter::asWritten).entrySet();
    }

    @Override
    public boolean isEmpty() {
        return false;
    }

    private Map<String, @Nullable Object> read(BracketFilter.Scope scope) {
        Map<String, @Nullable Object> all = new LinkedHashMap<>(json);
        BracketFilter.of(scope, parameters, limits).forEach((key, value) -> {
            if (all.put(key, value) != null) {
                throw Invalid.at(
                        "filter." + Invalid.shown(key),
                        "It is in both the JSON filter and a parameter with brackets. Give it once.");
            }
        });
        return Collections.<String, @Nullable Object>unmodifiableMap(all);
    }

    @SuppressWarnings("UnusedVariable") // any step can be a field
    private static BracketFilter.@Nullable Scope asWritten(String step, Deque<String> rest) {
        return rest.isEmpty() || BracketFilter.isElement(rest) ? null : QueryFilter::asWritten;
    }

    private static BracketFilter.Scope scopeOf(Field field, Map<String, Notes.Rule> rules, Deque<String> rest) {
        if (field instanceof Field.Elements list) {
            return BracketFilter.Scope.ofList(after -> scopeOf(list.element(), Map.of(), after), rest);
        }
        // With no field after an object, the filter language answers with those that it has.
        return BracketFilter.Scope.ofValue(
                field instanceof Field.Group group ? new Members(group) : new Operators(rules), rest);
    }

    /** The fields and the rules of an object. */
    private record Members(Field.Group group) implements BracketFilter.Scope {

        @Override
        public BracketFilter.@Nullable Scope enter(String step, Deque<String> rest) {
            return group.members().stream()
                    .filter(member -> member.canFilter()
                            && member.name().equals(step)
                            && !group.rules().containsKey(step))
                    .filter(member -> !(member.field() instanceof Field.Group && rest.isEmpty()))
                    .findFirst()
                    .map(member -> scopeOf(member.field(), group.rules(), rest))
                    .orElse(null);
        }

        @Override
        public boolean takesList(String step) {
            return new Operators(group.rules()).takesList(step);
        }
    }

    /** The operators of a field, among which the rules of its object stand. */
    private record Operators(Map<String, Notes.Rule> rules) implements BracketFilter.Scope {

        @Override
        public BracketFilter.@Nullable Scope enter(String step, Deque<String> rest) {
            return null;
        }

        @Override
        public boolean takesList(String step) {
            Notes.Rule rule = rules.get(step);
            return rule == null ? Comparisons.takesList(step) : rule.takesList();
        }
    }
}
