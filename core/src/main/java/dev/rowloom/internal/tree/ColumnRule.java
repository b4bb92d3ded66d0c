package dev.rowloom.internal.tree;

import java.util.List;
import java.util.function.Supplier;

/**
 * What a write rule does with one column, or with each column of a name.
 *
 * @param value makes the value anew for each statement. That of a version is the column itself
 * @param filters what hides the rows that it deletes softly
 */
public record ColumnRule(Role role, Column column, Supplier<Node> value, List<RowRule> filters) {

    /** When the column is set. */
    public enum Role {
        ON_INSERT,
        ON_WRITE,
        VERSION,
        ON_DELETE
    }

    public boolean isOfEveryTable() {
        return column.table().equals(RowRule.EVERY_TABLE);
    }
}
