package dev.rowloom.internal.tree;

import dev.rowloom.InvalidQueryException;
import java.util.List;
import java.util.Set;

/**
 * What a cursor must know about the order that it belongs to.
 *
 * @param id a hash of the keys, which stored cursors depend on
 * @param columns the {@link #label} of each key that is a column
 */
public record SortSignature(long id, Set<String> columns) {

    private static final String FOREIGN =
            "The cursor was made for another sort. Send the sort that it came with, or start with no cursor.";

    public static String label(Column column) {
        return column.table() + "." + (column.position() == Column.STORED ? column.name() : column.position());
    }

    public static InvalidQueryException foreignCursor(boolean forward) {
        return new InvalidQueryException(forward ? "after" : "before", FOREIGN, List.of());
    }

    public static boolean isForeignCursor(InvalidQueryException failure) {
        return String.valueOf(failure.getMessage()).endsWith(FOREIGN);
    }
}
