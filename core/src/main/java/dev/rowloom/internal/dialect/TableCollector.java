package dev.rowloom.internal.dialect;

import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.list.Lists;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** Puts tables together from the rows of a catalog. A row of a table that was not added is ignored. */
public final class TableCollector {

    private static final class Parts {
        final StoredTable.Type type;
        final String comment;
        final List<StoredColumn> columns = new ArrayList<>();
        final List<String> primaryKey = new ArrayList<>();
        final Map<String, StoredTable.Index> indexes = new HashMap<>();
        final Map<String, StoredTable.ForeignKey> foreignKeys = new HashMap<>();

        Parts(StoredTable.Type type, String comment) {
            this.type = type;
            this.comment = comment;
        }
    }

    private final String schema;
    private final SortedMap<String, Parts> tables = new TreeMap<>();

    TableCollector(String schema) {
        this.schema = schema;
    }

    public void table(String name, StoredTable.Type type, String comment) {
        tables.put(name, new Parts(type, comment));
    }

    public List<String> names() {
        return List.copyOf(tables.keySet());
    }

    public void column(String table, StoredColumn column) {
        change(table, parts -> parts.columns.add(column));
    }

    public void keyColumn(String table, String column) {
        change(table, parts -> parts.primaryKey.add(column));
    }

    /** Adds the next column of an index. */
    public void indexColumn(String table, String index, String column, boolean unique, boolean partial) {
        change(
                table,
                parts -> parts.indexes.merge(
                        index,
                        new StoredTable.Index(List.of(column), unique, partial),
                        (known, next) ->
                                new StoredTable.Index(Lists.append(known.columns(), column), unique, partial)));
    }

    /** Adds the next pair of columns of a foreign key. */
    public void reference(String table, String key, StoredTable.ForeignKey pair) {
        change(
                table,
                parts -> parts.foreignKeys.merge(
                        key,
                        pair,
                        (known, next) -> new StoredTable.ForeignKey(
                                Lists.concat(known.columns(), next.columns()),
                                known.schema(),
                                known.table(),
                                Lists.concat(known.targets(), next.targets()),
                                known.validated())));
    }

    /** Does the same for a row of the table, the key, its column, the target's schema, table and column, and a flag. */
    public void reference(ResultSet row) throws SQLException {
        reference(
                Catalog.text(row, 1),
                Catalog.text(row, 2),
                new StoredTable.ForeignKey(
                        List.of(Catalog.text(row, 3)),
                        Catalog.text(row, 4),
                        Catalog.text(row, 5),
                        List.of(Catalog.text(row, 6)),
                        row.getBoolean(7)));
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
                parts.type,
                parts.comment,
                List.copyOf(parts.columns),
                List.copyOf(parts.primaryKey),
                sorted(parts.indexes.values(), StoredTable.Index::toString),
                sorted(
                        parts.foreignKeys.values(),
                        key -> List.of(key.columns(), key.schema(), key.table(), key.targets())
                                .toString()))));
        return result;
    }

    /** Engines make up the names of constraints, so those must not decide the order. */
    private static <T> List<T> sorted(Collection<T> keys, Function<T, String> text) {
        return keys.stream()
                .distinct()
                .sorted(Comparator.comparing(key -> text.apply(key).toLowerCase(Locale.ROOT)))
                .toList();
    }
}
