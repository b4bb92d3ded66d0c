package dev.rowloom.internal.request;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns one filter into a condition. */
public final class Filters {

    public static final List<String> CONNECTIVES = List.of("and", "or", "not");
    public static final List<String> QUANTIFIERS = List.of("some", "every", "none");

    private final RequestLimits limits;
    private final Comparisons comparisons;
    private int conditions;
    private int listConditions;
    private long ownValues;

    private Filters(RequestPolicy policy) {
        this.limits = policy.limits();
        this.comparisons = new Comparisons(policy);
    }

    public static Node compile(Field.Group fields, @Nullable Object filter, String path, RequestPolicy policy) {
        return new Filters(policy).filter(fields, filter, path, 1);
    }

    /** Reads a whole filter, which can have connectives. It is on an object, or on the element of a list. */
    private Node filter(Field field, @Nullable Object filter, String path, int depth) {
        Invalid.requireWithin(limits, Limit.MAX_DEPTH, depth, path, "levels");
        return each(filter, path, field, (key, operand, at) -> switch (key) {
            case "and" -> connect(Operator.AND, field, operand, at, depth);
            case "or" -> connect(Operator.OR, field, operand, at, depth);
            case "not" -> Operation.test(Operator.NOT, filter(field, operand, at, depth + 1));
            default ->
                field instanceof Field.Group group
                        ? member(group, key, operand, at, depth)
                        : operator(field, key, operand, at, depth, Map.of());
        });
    }

    private Node connect(Operator connective, Field field, @Nullable Object filters, String path, int depth) {
        if (filters == null) {
            return Skipped.CONDITION;
        }
        if (!(filters instanceof Collection<?> given)) {
            throw Invalid.at(path, "It must be an array of filters.");
        }
        List<Node> parts = new ArrayList<>();
        for (Object filter : given) {
            parts.add(filter(field, filter, path + "[" + parts.size() + "]", depth + 1));
        }
        return Operation.chain(connective, ValueType.BOOLEAN, parts);
    }

    private Node member(Field.Group group, String name, @Nullable Object operand, String path, int depth) {
        Notes.Rule rule = group.rules().get(name);
        if (rule != null) {
            return apply(rule, operand, path);
        }
        for (Field.Member member : group.members()) {
            if (member.canFilter() && member.name().equals(name)) {
                Field field = member.field() instanceof Field.Deferred later
                        ? later.field().apply(path)
                        : member.field();
                return field instanceof Field.Group
                        ? filter(field, operand, path, depth + 1)
                        : each(
                                operand,
                                path,
                                field,
                                (key, value, at) -> operator(field, key, value, at, depth, group.rules()));
            }
        }
        if (name.contains(".")) {
            throw new InvalidQueryException(
                    path, "A filter has no dotted keys. Nest one object in another.", choices(group));
        }
        throw Invalid.unknown(path, "filterable field", name, choices(group));
    }

    private Node operator(
            Field field, String name, @Nullable Object operand, String path, int depth, Map<String, Notes.Rule> rules) {
        if (field instanceof Field.Elements list) {
            return quantify(list, name, operand, path, depth);
        }
        Notes.Rule rule = rules.get(name);
        if (rule != null) {
            return apply(rule, operand, path);
        }
        if (!(field instanceof Field.Value value)) {
            throw Invalid.at(path, "The elements of this list cannot be filtered.");
        }
        count(Nodes.contains(value.node(), node -> node instanceof Subquery), path);
        ownValues += Nodes.countValues(value.node());
        Invalid.requireWithin(
                limits,
                Limit.MAX_VALUES,
                ownValues,
                path,
                "values, which computed fields add each time that they are tested");
        return comparisons.test(value.node(), name, operand, path, rules.keySet());
    }

    private Node quantify(Field.Elements list, String quantifier, @Nullable Object filter, String path, int depth) {
        if (!QUANTIFIERS.contains(quantifier)) {
            throw Invalid.unknown(path, "test of a list", quantifier, QUANTIFIERS);
        }
        count(true, path);
        Node condition = filter(list.element(), filter, path, depth + 1);
        Node some = list.some(quantifier.equals("every") ? Operation.test(Operator.NOT_TRUE, condition) : condition);
        return quantifier.equals("some") ? some : Operation.test(Operator.NOT, some);
    }

    private Node apply(Notes.Rule rule, @Nullable Object operand, String path) {
        if (operand == null) {
            return Skipped.CONDITION;
        }
        Node condition = rule.condition()
                .apply(
                        rule.takesList()
                                ? comparisons.convertAll(operand, rule.operand(), path)
                                : comparisons.convert(operand, rule.operand(), path));
        count(Nodes.contains(condition, node -> node instanceof Subquery), path);
        return condition;
    }

    private void count(boolean needsSubquery, String path) {
        Invalid.requireWithin(limits, Limit.MAX_CONDITIONS, ++conditions, path, "conditions");
        if (needsSubquery) {
            Invalid.requireWithin(
                    limits, Limit.MAX_LIST_CONDITIONS, ++listConditions, path, "conditions on lists and counts");
        }
    }

    private interface Entry {
        Node read(String key, @Nullable Object value, String path);
    }

    private Node each(@Nullable Object object, String path, Field field, Entry entry) {
        if (object == null) {
            return Skipped.CONDITION;
        }
        if (!(object instanceof Map<?, ?> entries)) {
            String example = field instanceof Field.Value ? ", such as {\"equals\": ..}" : "";
            throw new InvalidQueryException(path, "It must be an object" + example + ".", choices(field));
        }
        List<Node> parts = new ArrayList<>();
        for (Map.Entry<?, ?> given : entries.entrySet()) {
            String key = String.valueOf(given.getKey());
            parts.add(entry.read(key, given.getValue(), Invalid.child(path, key)));
        }
        return Operation.allOf(parts);
    }

    private List<String> choices(Field field) {
        if (field instanceof Field.Group group) {
            Stream<String> fields =
                    group.members().stream().filter(Field.Member::canFilter).map(Field.Member::name);
            return Stream.concat(Stream.concat(fields, group.rules().keySet().stream()), CONNECTIVES.stream())
                    .distinct()
                    .toList();
        }
        if (field instanceof Field.Value value) {
            return comparisons.operatorsOf(value.node().type());
        }
        return field instanceof Field.Elements ? QUANTIFIERS : List.of();
    }
}
