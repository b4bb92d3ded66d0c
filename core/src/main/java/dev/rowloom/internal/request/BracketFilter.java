package dev.rowloom.internal.request;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.list.Lists;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes parameters such as {@code filter[album.title][contains]=x} as one filter of the filter language. */
public final class BracketFilter {

    /** What the steps of a name can mean at one place of a filter. */
    public interface Scope {

        /** The operators of a field. */
        Scope OPERATORS = (step, rest) -> null;

        /**
         * Returns the place that a step leads to, or null if it takes an operand. It may put the steps that a short form
         * leaves out before the rest.
         */
        @Nullable
        Scope enter(String step, Deque<String> rest);

        default boolean takesList(String step) {
            return Comparisons.takesList(step);
        }

        /** Returns the place of a field's operators, where none means {@code equals}. */
        static Scope ofValue(Scope operators, Deque<String> rest) {
            if (rest.isEmpty()) {
                rest.push("equals");
            }
            return operators;
        }

        /** Returns the place of a list's quantifier, where none means {@code some}. */
        static Scope ofList(Function<Deque<String>, Scope> element, Deque<String> rest) {
            if (rest.isEmpty() || !Filters.QUANTIFIERS.contains(rest.peek())) {
                rest.push("some");
            }
            return (quantifier, after) -> element.apply(after);
        }
    }

    private static final Pattern NAME = Pattern.compile("filter(?:\\[[^\\[\\]]*+])++");
    private static final Pattern STEP = Pattern.compile("]\\[|\\.");
    private static final Pattern INDEX = Pattern.compile("\\d{1,9}");

    /** An object, or an array whose elements come in the order of their indexes. */
    private static final class Branch {
        final Map<String, Object> members = new LinkedHashMap<>();
        final Map<Integer, Object> elements = new TreeMap<>();

        Object finished() {
            return elements.isEmpty() ? object() : Lists.map(List.copyOf(elements.values()), BracketFilter::finished);
        }

        Map<String, Object> object() {
            Map<String, Object> object = new LinkedHashMap<>();
            members.forEach((key, value) -> object.put(key, BracketFilter.finished(value)));
            return Collections.unmodifiableMap(object);
        }
    }

    private final String name;
    private final Deque<String> steps;

    private BracketFilter(String name, RequestLimits limits) {
        this.name = name;
        if (!NAME.matcher(name).matches()) {
            throw malformed();
        }
        this.steps = new ArrayDeque<>(List.of(STEP.split(name.substring("filter[".length(), name.length() - 1), -1)));
        // A level takes two steps under "and" and "or", and a field, its operator and an index follow the last.
        Invalid.requireWithin(limits, Limit.MAX_DEPTH, (steps.size() - 1) / 2, Invalid.parameter(name), "levels");
    }

    public static Map<String, Object> of(Scope scope, Map<String, List<String>> parameters, RequestLimits limits) {
        Branch root = new Branch();
        parameters.forEach((name, values) -> new BracketFilter(name, limits).add(root, scope, values));
        return root.object();
    }

    /** Tells whether the steps are those of an array's element: {@code []} or {@code [0]}. */
    public static boolean isElement(Deque<String> steps) {
        return steps.size() == 1
                && (steps.getFirst().isEmpty()
                        || INDEX.matcher(steps.getFirst()).matches());
    }

    private void add(Branch at, Scope scope, List<String> values) {
        String step = next();
        if (step.equals("and") || step.equals("or")) {
            add(branch(branch(at.members, step).elements, index(next())), scope, values);
            return;
        }
        Scope inner = step.equals("not") ? scope : scope.enter(step, steps);
        if (inner != null) {
            add(branch(at.members, step), inner, values);
        } else if (steps.isEmpty()) {
            put(at.members, step, scope.takesList(step) ? split(values) : only(values));
        } else {
            addElement(at, step, values);
        }
    }

    private void addElement(Branch at, String operator, List<String> values) {
        if (Comparisons.isBuiltIn(operator) && !(isElement(steps) && Comparisons.takesList(operator))) {
            throw malformed();
        }
        if (!isElement(steps)) {
            // Nothing takes an object as its operand, and the filter language names what is unknown.
            if (!Map.of().equals(at.members.get(operator))) {
                put(at.members, operator, Map.of());
            }
        } else if (steps.getFirst().isEmpty()) {
            put(at.members, operator, values);
        } else {
            put(branch(at.members, operator).elements, index(next()), only(values));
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
            throw Invalid.repeated(name);
        }
        return values.get(0);
    }

    private <K> void put(Map<K, Object> into, K key, Object value) {
        if (into.put(key, value) != null) {
            throw Invalid.repeated(name);
        }
    }

    private <K> Branch branch(Map<K, Object> of, K key) {
        if (of.computeIfAbsent(key, absent -> new Branch()) instanceof Branch branch) {
            return branch;
        }
        throw Invalid.repeated(name);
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
                Invalid.parameter(name),
                "Write a filter as in filter[album.title][contains]=x, filter[id][in]=1,2 or filter[or][0][name][equals]=x.");
    }

    private static Object finished(Object value) {
        return value instanceof Branch branch ? branch.finished() : value;
    }
}
