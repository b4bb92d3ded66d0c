package dev.rowloom.codegen.internal.catalog;

import static dev.rowloom.codegen.internal.catalog.Catalog.text;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Puts tables together from the rows of a catalog. A row of a table that was not added is ignored. */
final class TableCollector {

    private record Reference(String column, String schema, String table, String target) {}

    private static final class Parts {
        final boolean view;
        final String comment;
        final List<StoredColumn> columns = new ArrayList<>();
        final List<String> primaryKey = new ArrayList<>();
        final Map<String, List<String>> uniqueKeys = new HashMap<>();
        final Map<String, List<Reference>> foreignKeys = new HashMap<>();

        Parts(boolean view, String comment) {
            this.view = view;
            this.comment = comment;
        }
    }

    private final String schema;
    private final SortedMap<String, Parts> tables = new TreeMap<>();

    TableCollector(String schema) {
        this.schema = schema;
    }

    void table(String name, boolean view, String comment) {
        tables.put(name, new Parts(view, comment));
    }

    List<String> names() {
        return List.copyOf(tables.keySet());
    }

    void column(String table, StoredColumn column) {
        change(table, parts -> parts.columns.add(column));
    }

    /** Adds the next column of a unique index. An expression has the empty name, which no set of columns covers. */
    void uniqueColumn(String table, String index, boolean primary, String column) {
        change(table, parts -> {
            parts.uniqueKeys.computeIfAbsent(index, key -> new ArrayList<>()).add(column);
            if (primary) {
                parts.primaryKey.add(column);
            }
        });
    }

    /** Adds the next pair of columns of a foreign key. */
    void reference(String table, String key, String column, String toSchema, String toTable, String toColumn) {
        change(
                table,
                parts -> parts.foreignKeys
                        .computeIfAbsent(key, name -> new ArrayList<>())
                        .add(new Reference(column, toSchema, toTable, toColumn)));
    }

    /** Does the same for a row that has those six values. */
    void reference(ResultSet row) throws SQLException {
        reference(text(row, 1), text(row, 2), text(row, 3), text(row, 4), text(row, 5), text(row, 6));
    }

    private void change(String table, Consumer<Parts> change) {
        Parts parts = tables.get(table);
        if (parts != null) {
            change.accept(parts);
        }
    }

    List<StoredTable> tables() {
        List<StoredTable> result = new ArrayList<>();
        tables.forEach((name, parts) -> result.add(new StoredTable(
                schema,
                name,
                parts.view,
                parts.comment,
                parts.columns,
                parts.primaryKey,
                List.copyOf(parts.uniqueKeys.values()),
                // Engines make up the names of constraints, so those must not decide the order.
                parts.foreignKeys.values().stream()
                        .map(TableCollector::foreignKey)
                        .distinct()
                        .sorted(Comparator.comparing(
                                key -> Stream.of(key.columns(), key.schema(), key.table(), key.targets())
                                        .toList()
                                        .toString()
                                        .toLowerCase(Locale.ROOT)))
                        .toList())));
        return result;
    }

    private static StoredTable.ForeignKey foreignKey(List<Reference> pairs) {
        return new StoredTable.ForeignKey(
                pairs.stream().map(Reference::column).toList(),
                pairs.get(0).schema(),
                pairs.get(0).table(),
                pairs.stream().map(Reference::target).toList());
    }
}
