package dev.rowloom.internal.save;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.write.TableRows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stored row of an aggregate, as it was read, and what the save has decided about it. */
final class Row {

    final Level level;
    final @Nullable Row parent;
    final Row root;

    /** Its key, and that of its parent. */
    final TableRows.Found found;

    /** The children that were read, by their relation. */
    final Map<String, List<Row>> children = new HashMap<>(0);

    private final List<Column> columns;
    private final List<@Nullable Object> values;

    /** What the input asks of it, if the input has it. */
    @Nullable
    Change change;

    boolean removed;

    /** Whether it can go only once a row has moved out from under it. */
    boolean removedLast;

    /** @param columns beginning with the primary key */
    Row(Level level, @Nullable Row parent, List<Column> columns, List<@Nullable Object> values) {
        this.level = level;
        this.parent = parent;
        this.root = parent == null ? this : parent.root;
        this.columns = columns;
        this.values = values;
        this.found = new TableRows.Found(
                values.subList(0, level.table.primaryKey().size()),
                parent == null ? List.of() : parent.get(level.referenced()));
    }

    @Nullable
    Object get(Column column) {
        return values.get(columns.indexOf(column));
    }

    List<@Nullable Object> get(List<Column> some) {
        List<@Nullable Object> key = new ArrayList<>(some.size());
        some.forEach(column -> key.add(get(column)));
        return key;
    }

    List<Row> childrenAt(Level below) {
        return children.getOrDefault(below.relation(), List.of());
    }

    boolean hasValues(List<@Nullable Object> other) {
        return Keys.comparableKey(values).equals(Keys.comparableKey(other));
    }
}
