package dev.rowloom.spi.catalog;

import java.util.Collection;
import java.util.List;
import java.util.Locale;

/**
 * A table or a view. All names are as the database stores them.
 *
 * @param uniqueKeys the sets of columns that no two rows share. An index that is partial or has an expression gives none
 */
public record CatalogTable(
        String schema,
        String name,
        boolean view,
        String comment,
        List<CatalogColumn> columns,
        List<String> primaryKey,
        List<List<String>> uniqueKeys,
        List<ForeignKey> foreignKeys) {

    /** Columns that point to those of a table, pair by pair. */
    public record ForeignKey(List<String> columns, String schema, String table, List<String> targets) {}

    /** Tells whether no two rows have the same values in these columns. */
    public boolean isUnique(Collection<String> names) {
        return uniqueKeys.stream().anyMatch(names::containsAll);
    }

    /** Tells whether a column is a part of any foreign key. */
    public boolean isInForeignKey(String column) {
        return foreignKeys.stream().anyMatch(key -> key.columns().contains(column));
    }

    /** Returns the name for a message. H2 has it in upper case, where its author hardly did. */
    public String label() {
        return readable(name);
    }

    /** Returns the name of one of its columns or other members for a message. */
    public String labelOf(String member) {
        return label() + "." + readable(member);
    }

    /** Returns its schema and name, which tell it from any other table. */
    public List<String> path() {
        return List.of(schema, name);
    }

    /** Returns its {@link #path} and then a member's name. */
    public List<String> pathOf(String member) {
        return List.of(schema, name, member);
    }

    private static String readable(String name) {
        return name.equals(name.toUpperCase(Locale.ROOT)) ? name.toLowerCase(Locale.ROOT) : name;
    }
}
