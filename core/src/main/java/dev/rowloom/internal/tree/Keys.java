package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries stored values from the row that has a key to the statement that needs them. The two sides may differ in adapters. */
public final class Keys {

    private static final int MOST_LISTS = 8;

    private Keys() {}

    public static List<Selection> stored(List<Column> columns) {
        return Lists.map(columns, column -> new Selection.Leaf(column, null));
    }

    public static Node value(@Nullable Object stored, Column column) {
        return new Value(stored, stored, column.type().stored().withOptional(stored == null));
    }

    /** Returns what equals another exactly if the two stored values are the same, also for decimals and bytes. */
    public static Node comparable(@Nullable Object stored) {
        return new Value(
                null, stored instanceof BigDecimal number ? number.stripTrailingZeros() : stored, ValueType.STRING);
    }

    public static List<Node> comparableKey(List<@Nullable Object> key) {
        List<Node> values = new ArrayList<>();
        for (Object value : key) {
            values.add(comparable(value));
        }
        return values;
    }

    public static List<Node> values(List<@Nullable Object> stored, List<Column> columns) {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> value(stored.get(i), columns.get(i)))
                .toList();
    }

    public static Node equal(List<? extends Node> left, List<? extends Node> right) {
        return Operation.pairwise(Operator.EQ, left, right);
    }

    /** Tests that a column holds one of the values. */
    public static Node in(Column column, Collection<?> stored) {
        return stored.isEmpty()
                ? Operation.FALSE
                : Operation.test(
                        Operator.IN_LIST,
                        column,
                        Values.list(stored, column.type().stored()));
    }

    /**
     * Tests that columns hold one of the keys, none of which has a null. Keys that differ in one column alone, as those of a
     * tenant or the links of one row do, share a list.
     */
    public static Node among(List<Column> columns, Collection<List<@Nullable Object>> keys) {
        int listed = mostVaried(keys);
        List<Column> others = without(columns, listed);
        List<Node> tests = new ArrayList<>();
        List<List<List<@Nullable Object>>> groups = groups(keys);
        if (groups.size() > MOST_LISTS) {
            tests.add(Operation.row(columns));
            for (List<@Nullable Object> key : keys) {
                tests.add(Operation.row(values(key, columns)));
            }
            return new Operation(Operator.IN_ROWS, tests, ValueType.BOOLEAN);
        }
        for (List<List<@Nullable Object>> group : groups) {
            List<Object> list = new ArrayList<>();
            group.forEach(key -> list.add(Objects.requireNonNull(key.get(listed))));
            tests.add(
                    list.size() == 1 && !others.isEmpty()
                            ? equal(columns, values(group.get(0), columns))
                            : Operation.and(
                                    equal(others, values(Keys.<@Nullable Object>without(group.get(0), listed), others)),
                                    in(columns.get(listed), list)));
        }
        return tests.isEmpty() ? Operation.FALSE : Operation.chain(Operator.OR, ValueType.BOOLEAN, tests);
    }

    /** Tells whether {@link #among} makes lists of these keys, and not a row of values for each. */
    public static boolean shareLists(Collection<List<@Nullable Object>> keys) {
        return groups(keys).size() <= MOST_LISTS;
    }

    private static List<List<List<@Nullable Object>>> groups(Collection<List<@Nullable Object>> keys) {
        int listed = mostVaried(keys);
        Map<List<Node>, List<List<@Nullable Object>>> groups = new LinkedHashMap<>();
        for (List<@Nullable Object> key : keys) {
            groups.computeIfAbsent(
                            comparableKey(Keys.<@Nullable Object>without(key, listed)), first -> new ArrayList<>())
                    .add(key);
        }
        return List.copyOf(groups.values());
    }

    private static int mostVaried(Collection<List<@Nullable Object>> keys) {
        int width = keys.isEmpty() ? 1 : keys.iterator().next().size();
        return width == 1
                ? 0
                : IntStream.range(0, width)
                        .boxed()
                        .max(Comparator.comparingLong(place -> keys.stream()
                                .map(key -> comparable(key.get(place)))
                                .distinct()
                                .count()))
                        .orElseThrow();
    }

    private static <T extends @Nullable Object> List<T> without(List<T> all, int place) {
        List<T> rest = new ArrayList<>(all);
        rest.remove(place);
        return rest;
    }

    public static Map<Column, Node> assigned(List<Column> columns, List<? extends Node> values) {
        Map<Column, Node> assigned = new LinkedHashMap<>();
        for (int i = 0; i < columns.size(); i++) {
            assigned.putIfAbsent(columns.get(i), values.get(i));
        }
        return assigned;
    }

    public static Map<Column, Node> cleared(List<Column> columns) {
        return assigned(columns, Lists.map(columns, column -> value(null, column)));
    }
}
