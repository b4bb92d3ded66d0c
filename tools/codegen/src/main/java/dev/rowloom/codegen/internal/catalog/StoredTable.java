package dev.rowloom.codegen.internal.catalog;

import java.util.List;
import java.util.Locale;

/**
 * A table or a view, as the catalog has it.
 *
 * @param uniqueKeys the sets of columns that are unique in all rows, the primary key among them
 */
public record StoredTable(
        String schema,
        String name,
        boolean view,
        String comment,
        List<StoredColumn> columns,
        List<String> primaryKey,
        List<List<String>> uniqueKeys,
        List<ForeignKey> foreignKeys) {

    /** Columns that point to those of a table, pair by pair. */
    public record ForeignKey(List<String> columns, String schema, String table, List<String> targets) {}

    public boolean isUnique(List<String> names) {
        return uniqueKeys.stream().anyMatch(names::containsAll);
    }

    public boolean isInForeignKey(String column) {
        return foreignKeys.stream().anyMatch(key -> key.columns().contains(column));
    }

    /** Returns the name for a message. H2 has it in upper case, where its author hardly did. */
    public String label() {
        return readable(name);
    }

    public String labelOf(String member) {
        return label() + "." + readable(member);
    }

    private static String readable(String name) {
        return name.equals(name.toUpperCase(Locale.ROOT)) ? name.toLowerCase(Locale.ROOT) : name;
    }

    public List<String> path() {
        return List.of(schema, name);
    }

    public List<String> pathOf(String member) {
        return List.of(schema, name, member);
    }
}
