package dev.rowloom.internal.request;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Patterns;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Adapter;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the operators of one filter to its fields, and counts their values. */
public final class Comparisons {

    /** The names that Java has, which a request does not. */
    private static final Map<String, String> SHORT_NAMES = Map.of(
            "eq",
            "equals",
            "ne",
            "notEquals",
            "gt",
            "greaterThan",
            "ge",
            "greaterOrEqual",
            "lt",
            "lessThan",
            "le",
            "lessOrEqual");

    private final RequestPolicy policy;
    private final Operands operands;
    private long values;

    public Comparisons(RequestPolicy policy) {
        this.policy = policy;
        this.operands = Operands.ofFilter(policy.limits());
    }

    public static boolean isBuiltIn(String operator) {
        return FilterOperator.ALL.containsKey(operator);
    }

    public static boolean takesList(String operator) {
        FilterOperator builtIn = FilterOperator.ALL.get(operator);
        return builtIn != null
                && (builtIn.form() == FilterOperator.Form.LIST || builtIn.form() == FilterOperator.Form.RANGE);
    }

    /** @param rules the names of the rules that can stand here too */
    Node test(Node field, String name, @Nullable Object operand, String path, Collection<String> rules) {
        FilterOperator builtIn = FilterOperator.ALL.get(name);
        RequestPolicy.FragmentOperator fragment = policy.operators().get(name);
        if (builtIn != null && builtIn.suits(field.type()) && isAllowed(builtIn)) {
            Node test = builtIn(builtIn, field, operand, path);
            return builtIn.negated() ? Operation.test(Operator.NOT, test) : test;
        }
        if (builtIn == null && fragment != null && fragment.suits(field.type())) {
            boolean absent =
                    fragment.operand().optional() && (operand == null || isBlankFor(operand, fragment.operand()));
            return fragment.test().apply(field, absent ? null : convert(operand, fragment.operand(), path));
        }
        List<String> choices = Lists.concat(operatorsOf(field.type()), List.copyOf(rules));
        if (builtIn == null && fragment == null) {
            String templated = SHORT_NAMES.get(name);
            throw templated == null
                    ? Invalid.unknown(path, "operator", name, choices)
                    : new InvalidQueryException(
                            path, "There is no operator \"" + name + "\". Write \"" + templated + "\".", choices);
        }
        String problem = builtIn != null && builtIn.suits(field.type())
                ? "Patterns are turned off. Use contains, startsWith or endsWith."
                : "The operator does not suit this field's type.";
        throw new InvalidQueryException(path, problem, choices);
    }

    public List<String> operatorsOf(ValueType type) {
        List<String> names = new ArrayList<>();
        FilterOperator.ALL.forEach((name, operator) -> {
            if (operator.suits(type) && isAllowed(operator)) {
                names.add(name);
            }
        });
        policy.operators().forEach((name, fragment) -> {
            if (fragment.suits(type) && !FilterOperator.ALL.containsKey(name)) {
                names.add(name);
            }
        });
        return names;
    }

    /** Returns the type of what one of a field's operators takes, or of each element if that is a list. */
    public ValueType operandOf(String operator, ValueType field) {
        FilterOperator builtIn = FilterOperator.ALL.get(operator);
        if (builtIn == null) {
            return Objects.requireNonNull(policy.operators().get(operator)).operand();
        }
        return switch (builtIn.form()) {
            case NULL_TEST -> ValueType.BOOLEAN;
            case EQUALITY, LIST, ORDER, RANGE -> field;
            case TEXT, PATTERN, PREFIX, SUFFIX, INFIX -> ValueType.STRING;
        };
    }

    Object convert(@Nullable Object operand, ValueType type, String path) {
        count(1, path);
        return operands.convert(byName(operand, type), type, path);
    }

    List<Object> convertAll(@Nullable Object operand, ValueType type, String path) {
        if (!(operand instanceof Collection<?> given)) {
            throw Invalid.at(path, "It must be an array of values.");
        }
        count(given.size(), path);
        List<Object> converted = new ArrayList<>();
        for (Object element : given) {
            converted.add(operands.convert(byName(element, type), type, path + "[" + converted.size() + "]"));
        }
        return Collections.unmodifiableList(converted);
    }

    /** Takes an enum as responses write it too, so that a client can send back what it was shown. */
    private @Nullable Object byName(@Nullable Object operand, ValueType type) {
        Object[] constants = type.javaType().getEnumConstants();
        if (constants == null
                || !(operand instanceof String || operand instanceof Number)
                || Stream.of(constants)
                        .anyMatch(constant -> ((Enum<?>) constant).name().equals(operand))) {
            return operand;
        }
        List<Object> written = Stream.of(constants)
                .filter(constant -> policy.serialization().written(constant) instanceof Comparable<?> scalar
                        && scalar.toString().equals(operand.toString()))
                .toList();
        return written.size() == 1 ? written.get(0) : operand;
    }

    private Node builtIn(FilterOperator operator, Node field, @Nullable Object operand, String path) {
        boolean isText =
                operator.form() != FilterOperator.Form.LIST && field.type().javaType() == String.class;
        if (operator.skipsNoValue() && (Values.isAbsent(operand) || (!isText && "".equals(operand)))) {
            return Skipped.CONDITION;
        }
        Node test = compare(operator, field, operand, path);
        return operator.skipsNoValue() && "".equals(operand) ? Operation.test(Operator.IF_EMPTY_ALLOWED, test) : test;
    }

    private Node compare(FilterOperator operator, Node field, @Nullable Object operand, String path) {
        Operator test = operator.operator();
        ValueType type = field.type().withOptional(false);
        return switch (operator.form()) {
            case NULL_TEST -> operand == null ? Skipped.CONDITION : nullTest(field, Operands.truth(operand, path));
            case EQUALITY, ORDER ->
                operand == null && (test == Operator.IS || test == Operator.IS_NOT)
                        ? nullTest(field, test == Operator.IS)
                        : against(test, field, convert(operand, type, path), type);
            case LIST -> {
                List<Object> list = convertAll(operand, type, path);
                List<Object> storable =
                        list.stream().filter(value -> !isTooFine(value, type)).toList();
                yield list.isEmpty()
                        ? Operation.test(Operator.IN_NOTHING, field)
                        : storable.isEmpty()
                                ? against(Operator.EQ, field, list.get(0), type)
                                : Operation.test(test, field, Values.list(storable, type));
            }
            case RANGE -> {
                List<Object> bounds = convertAll(operand, type, path);
                if (bounds.size() != 2) {
                    throw Invalid.at(path, "It must be an array of two values: the lowest and the highest.");
                }
                yield isTooFine(bounds.get(0), type)
                        ? Operation.and(
                                against(Operator.GE, field, bounds.get(0), type),
                                against(Operator.LE, field, bounds.get(1), type))
                        : Operation.test(test, field, Values.of(bounds.get(0), type), Values.of(bounds.get(1), type));
            }
            case TEXT, PATTERN, PREFIX, SUFFIX, INFIX ->
                matchText(operator, field, (String) convert(operand, ValueType.STRING, path), path);
        };
    }

    /**
     * A time is bound without its nanoseconds. One that has some lies between two that a field can hold, and equals neither.
     *
     * <pre>at &gt;= 10.0000001  -&gt;  at &gt; 10.000000</pre>
     */
    private static Node against(Operator test, Node field, Object operand, ValueType type) {
        Node value = Values.of(operand, type);
        if (!isTooFine(operand, type)) {
            return Operation.test(test, field, value);
        }
        Node later = Operation.test(Operator.GT, field, value);
        Node earlier = Operation.test(Operator.LE, field, value);
        return switch (test) {
            case GT, GE -> later;
            case LT, LE -> earlier;
            case EQ -> Operation.and(later, earlier); // null for a null field, as any comparison is
            case NE -> Operation.or(later, earlier);
            case IS -> Operation.FALSE;
            default -> Operation.TRUE;
        };
    }

    private static boolean isTooFine(Object operand, ValueType type) {
        Adapter adapter = type.adapter();
        return type.kind().isTime()
                && Operands.isTooFine(
                        adapter == null ? operand : adapter.write().apply(operand));
    }

    private static Node matchText(FilterOperator operator, Node field, String given, String path) {
        FilterOperator.Form form = operator.form();
        if (form == FilterOperator.Form.PATTERN && Patterns.endsInLoneEscape(given)) {
            throw Invalid.at(
                    path, "The pattern ends with a backslash that escapes nothing. Double it to match a backslash.");
        }
        boolean uuid = field.type().kind() == Kind.UUID;
        Node text = uuid ? Operation.of(Operator.UUID_TEXT, ValueType.STRING, field) : field;
        Node value = Values.of(uuid ? given.toLowerCase(Locale.ROOT) : given, ValueType.STRING);
        return Operation.test(
                operator.operator(),
                text,
                form == FilterOperator.Form.TEXT || form == FilterOperator.Form.PATTERN
                        ? value
                        : Patterns.around(
                                value, form != FilterOperator.Form.PREFIX, form != FilterOperator.Form.SUFFIX));
    }

    private static Node nullTest(Node field, boolean isNull) {
        return Operation.test(isNull ? Operator.IS_NULL : Operator.IS_NOT_NULL, field);
    }

    private static boolean isBlankFor(Object operand, ValueType type) {
        return operand.equals("") && type.javaType() != String.class;
    }

    private boolean isAllowed(FilterOperator operator) {
        return operator.form() != FilterOperator.Form.PATTERN || policy.likePatterns();
    }

    private void count(int more, String path) {
        values += more;
        Invalid.requireWithin(policy.limits(), Limit.MAX_VALUES, values, path, "values");
    }
}
