package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table.
 *
 * @param position the place among the outputs of a derived table, or {@link #STORED}
 */
public record Column(TableRef table, String name, ValueType type, Role role, int position) implements Node {

    public static final int STORED = -1;

    /** What the declaration says about a column. */
    public enum Role {
        PLAIN,
        DEFAULTED,
        COMPUTED,
        KEY,
        GENERATED_KEY
    }

    public static Column derived(TableRef table, String name, ValueType type, int position) {
        return new Column(table, name, type, Role.COMPUTED, position);
    }

    public boolean isKey() {
        return role == Role.KEY || role == Role.GENERATED_KEY;
    }

    /** Tells whether another column is this one in the database, whatever use of the table each has. */
    public boolean isStoredAs(Column other) {
        return name.equals(other.name) && table.qualifiedName().equals(other.table.qualifiedName());
    }

    /** Tells whether an insert fails if it leaves the column out. */
    public boolean needsValue() {
        return !type.optional() && (role == Role.PLAIN || role == Role.KEY);
    }

    public static List<Column> allOf(List<Column> columns, TableRef other) {
        return Lists.map(columns, column -> column.of(other));
    }

    public Column of(TableRef other) {
        return new Column(other, name, type, role, position);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(role);
        shape.table(table);
        shape.token(name);
        shape.type(type);
        if (role == Role.COMPUTED) {
            shape.number(position); // only these have one
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Column column
                && position == column.position
                && (position != STORED || name.equals(column.name))
                && table.equals(column.table);
    }

    @Override
    public int hashCode() {
        return table.hashCode() * 31 + (position == STORED ? name.hashCode() : position);
    }

    @Override
    public String toString() {
        return table + "." + name;
    }
}
