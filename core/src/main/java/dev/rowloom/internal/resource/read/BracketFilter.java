package dev.rowloom.internal.resource.read;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Comparisons;
import dev.rowloom.internal.request.Filters;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.resource.definition.Definition;
import dev.rowloom.internal.resource.definition.ResourceField;
import dev.rowloom.internal.resource.definition.ResourceRegistry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes parameters such as {@code filter[album.title][contains]=x} as one filter of the filter language. */
final class BracketFilter {

    private static final Pattern NAME = Pattern.compile("filter(?:\\[[^\\[\\]]*+])++");
    private static final Pattern STEP = Pattern.compile("]\\[|\\.");
    private static final Pattern INDEX = Pattern.compile("\\d{1,9}");

    /** An object, or an array whose elements come in the order of their indexes. */
    private static final class Branch {
        final Map<String, Object> members = new LinkedHashMap<>();
        final Map<Integer, Object> elements = new TreeMap<>();

        Object finished() {
            if (!elements.isEmpty()) {
                return Lists.map(List.copyOf(elements.values()), BracketFilter::finished);
            }
            Map<String, Object> object = new LinkedHashMap<>();
            members.forEach((key, value) -> object.put(key, BracketFilter.finished(value)));
            return object;
        }
    }

    private final ResourceRegistry catalog;
    private final String name;
    private final Deque<String> steps;

    private BracketFilter(ResourceRegistry catalog, String name) {
        this.catalog = catalog;
        this.name = name;
        if (!NAME.matcher(name).matches()) {
            throw malformed();
        }
        this.steps = new ArrayDeque<>(List.of(STEP.split(name.substring("filter[".length(), name.length() - 1), -1)));
        // A level takes two steps under "and" and "or", and a field, its operator and an index follow the last.
        Invalid.requireWithin(
                catalog.policy().limits(), Limit.MAX_DEPTH, (steps.size() - 1) / 2, Parameters.shown(name), "levels");
    }

    static Object of(ResourceRegistry catalog, Definition resource, Map<String, List<String>> parameters) {
        Branch root = new Branch();
        parameters.forEach((name, values) -> new BracketFilter(catalog, name).add(root, resource, values));
        return root.finished();
    }

    private void add(Branch at, Definition resource, List<String> values) {
        String step = next();
        ResourceField.Relationship relationship = resource.relationship(step);
        Branch inner = branch(at.members, step);
        if (step.equals("and") || step.equals("or")) {
            add(branch(inner.elements, index(next())), resource, values);
        } else if (step.equals("not")) {
            add(inner, resource, values);
        } else if (relationship != null) {
            addThrough(inner, relationship, values);
        } else {
            addTest(inner, steps.isEmpty() ? "equals" : next(), values);
        }
    }

    private void addThrough(Branch at, ResourceField.Relationship relationship, List<String> values) {
        Definition target = catalog.target(relationship);
        Branch inner = at;
        if (relationship.isToMany()) {
            inner = branch(
                    at.members, !steps.isEmpty() && Filters.QUANTIFIERS.contains(steps.peek()) ? next() : "some");
        }
        // A relationship that is tested itself stands for its id. "Some id is null" would only mislead.
        String step = steps.peek();
        if (step == null
                || (!target.fields().containsKey(step)
                        && (relationship.isToMany()
                                ? step.equals("equals") || step.equals("in")
                                : Comparisons.isBuiltIn(step)))) {
            steps.push(Definition.ID);
        }
        add(inner, target, values);
    }

    private void addTest(Branch field, String operator, List<String> values) {
        if (steps.isEmpty()) {
            put(field.members, operator, Comparisons.takesList(operator) ? split(values) : only(values));
        } else if (!Comparisons.isBuiltIn(operator)) {
            field.members.putIfAbsent(operator, ""); // the filter language names what is unknown
        } else {
            String index = next();
            if (!steps.isEmpty() || !Comparisons.takesList(operator)) {
                throw malformed();
            }
            if (index.isEmpty()) {
                put(field.members, operator, values);
            } else {
                put(branch(field.members, operator).elements, index(index), only(values));
            }
        }
    }

    private static List<String> split(List<String> values) {
        return values.stream()
                .filter(value -> !value.isEmpty())
                .flatMap(value -> Stream.of(value.split(",", -1)))
                .toList();
    }

    private String only(List<String> values) {
        if (values.size() > 1) {
            throw Parameters.repeated(name);
        }
        return values.get(0);
    }

    private <K> void put(Map<K, Object> into, K key, Object value) {
        if (into.put(key, value) != null) {
            throw Parameters.repeated(name);
        }
    }

    private <K> Branch branch(Map<K, Object> of, K key) {
        if (of.computeIfAbsent(key, absent -> new Branch()) instanceof Branch branch) {
            return branch;
        }
        throw Parameters.repeated(name);
    }

    private String next() {
        if (steps.isEmpty()) {
            throw malformed();
        }
        return steps.pop();
    }

    private int index(String step) {
        if (!INDEX.matcher(step).matches()) {
            throw malformed();
        }
        return Integer.parseInt(step);
    }

    private InvalidQueryException malformed() {
        return Invalid.at(
                Parameters.shown(name),
                "Write a filter as in filter[album.title][contains]=x, filter[id][in]=1,2 or filter[or][0][name][equals]=x.");
    }

    private static Object finished(Object value) {
        return value instanceof Branch branch ? branch.finished() : value;
    }
}
