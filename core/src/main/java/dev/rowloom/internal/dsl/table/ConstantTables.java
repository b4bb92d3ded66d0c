package dev.rowloom.internal.dsl.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.statement.RecordColumns;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.ConstantRows;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.table.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns records into the rows of a table. */
final class ConstantTables {

    private ConstantTables() {}

    static Node of(Table<?> table, Collection<?> records) {
        TableRef ref = Unwrap.table(table);
        RecordColumns matcher = new RecordColumns(table);
        List<Column> columns = ref.columns();
        List<Node> values = new ArrayList<>();
        Set<List<Node>> keys = new HashSet<>();
        for (Object record : records) {
            Map<Column, @Nullable Object> row = matcher.valuesOf(record);
            columns = values.isEmpty() ? List.copyOf(row.keySet()) : columns;
            if (!row.keySet().equals(Set.copyOf(columns)) || !columns.containsAll(ref.primaryKey())) {
                throw new QueryDefinitionException("The records of " + ref
                        + " must all have the same components, and its primary key among them.");
            }
            Function<Column, Value> value = column -> Values.of(row.get(column), column.type());
            // Planning counts on the key.
            if (!ref.primaryKey().isEmpty()
                    && !keys.add(Lists.map(
                            ref.primaryKey(),
                            column -> Keys.comparable(value.apply(column).stored())))) {
                throw new QueryDefinitionException(
                        "Two records of " + ref + " have the same primary key. Give each once.");
            }
            values.addAll(Lists.map(columns, value));
        }
        return new ConstantRows(
                Lists.map(columns, Column::name),
                records.isEmpty() ? Lists.map(columns, column -> Keys.value(null, column)) : List.copyOf(values),
                records.isEmpty());
    }
}
