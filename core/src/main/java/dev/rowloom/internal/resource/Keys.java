package dev.rowloom.internal.resource;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.ValueType;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries stored values from the row that has a key to the statement that writes it elsewhere. */
final class Keys {

    private Keys() {}

    /** Selects columns as they are stored, since the two sides of a key may have different adapters. */
    static List<Selection> stored(View view, List<Column> columns) {
        return Lists.map(columns, column -> new Selection.Leaf(view.column(column), null));
    }

    static Node value(@Nullable Object stored, Column column) {
        return new Value(stored, stored, ValueType.of(column.type().kind()).withOptional(stored == null));
    }

    static List<Node> values(List<@Nullable Object> stored, List<Column> columns) {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> value(stored.get(i), columns.get(i)))
                .toList();
    }

    static Node equal(List<? extends Node> left, List<? extends Node> right) {
        return Operation.allOf(IntStream.range(0, left.size())
                .<Node>mapToObj(i -> Operation.test(Operator.EQ, left.get(i), right.get(i)))
                .toList());
    }

    /** Tests that columns hold one of the keys, none of which has a null. */
    static Node among(List<Column> columns, Collection<List<@Nullable Object>> keys) {
        if (columns.size() > 1) {
            return Operation.chain(
                    Operator.OR,
                    ValueType.BOOLEAN,
                    keys.stream()
                            .map(key -> equal(columns, values(key, columns)))
                            .toList());
        }
        List<Object> values =
                keys.stream().map(key -> Objects.requireNonNull(key.get(0))).toList();
        return Operation.test(
                Operator.IN_LIST,
                columns.get(0),
                Values.list(values, ValueType.of(columns.get(0).type().kind())));
    }

    static Map<Column, Node> assigned(List<Column> columns, List<Node> values) {
        Map<Column, Node> assigned = new LinkedHashMap<>();
        columns.forEach(column -> assigned.put(column, values.get(columns.indexOf(column))));
        return assigned;
    }

    static Map<Column, Node> cleared(List<Column> columns) {
        return assigned(columns, Lists.map(columns, column -> value(null, column)));
    }

    static WriteNode write(StatementKind kind, TableRef table, Map<Column, Node> values) {
        List<WriteNode.Assignment> assignments = new ArrayList<>();
        values.forEach((column, value) -> assignments.add(new WriteNode.Assignment(column.of(table), value)));
        return WriteNode.of(kind, table).withAssignments(List.copyOf(assignments));
    }
}
