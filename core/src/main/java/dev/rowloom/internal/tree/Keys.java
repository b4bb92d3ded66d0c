package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries stored values from the row that has a key to the statement that needs them. The two sides may differ in adapters. */
public final class Keys {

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

    /** Tests that columns hold one of the keys, none of which has a null. */
    public static Node among(List<Column> columns, Collection<List<@Nullable Object>> keys) {
        List<Object> firsts = new ArrayList<>();
        List<Node> tests = new ArrayList<>();
        for (List<@Nullable Object> key : keys) {
            if (columns.size() == 1) {
                firsts.add(Objects.requireNonNull(key.get(0)));
            } else {
                tests.add(equal(columns, values(key, columns)));
            }
        }
        return tests.isEmpty() ? in(columns.get(0), firsts) : Operation.chain(Operator.OR, ValueType.BOOLEAN, tests);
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
