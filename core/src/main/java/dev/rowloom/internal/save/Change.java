package dev.rowloom.internal.save;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A draft, with the stored row that it stands for, if there is one. */
final class Change {

    final Draft draft;
    final Level level;
    final @Nullable Change parent;
    final Change root;

    @Nullable
    Row stored;

    /** The value that it gives each column. */
    Map<Column, Node> values;

    /** The columns of the stored row that do not hold those. */
    List<Column> differing = List.of();

    /** What the database gave a new row: its key, and what else other rows refer to. */
    Map<Column, @Nullable Object> inserted = Map.of();

    /** Of a root: whether anything under it is written. */
    boolean changedBelow;

    Change(Draft draft, @Nullable Change parent) {
        this.draft = draft;
        this.level = draft.level;
        this.parent = parent;
        this.root = parent == null ? this : parent.root;
        this.values = draft.values;
    }

    boolean moves() {
        return stored != null && parent != null && !Objects.equals(stored.parent, parent.stored);
    }

    /** Tells whether its own row is inserted or updated. */
    boolean isWritten() {
        return stored == null || !differing.isEmpty() || moves();
    }

    /** Returns the stored values that some columns have once it is saved, with null for one that is not known yet. */
    List<@Nullable Object> get(List<Column> columns) {
        List<@Nullable Object> known = new ArrayList<>(columns.size());
        columns.forEach(column -> known.add(get(column)));
        return known;
    }

    private @Nullable Object get(Column column) {
        if (inserted.containsKey(column)) {
            return inserted.get(column);
        }
        int inherited = level.foreign.indexOf(column);
        if (parent != null && inherited >= 0 && (stored == null || (moves() && !column.isKey()))) {
            return parent.get(level.referenced().get(inherited));
        }
        if (stored != null && !differing.contains(column)) {
            return stored.get(column);
        }
        return values.getOrDefault(column, level.tenant.get(column)) instanceof Value value ? value.stored() : null;
    }

    /** Tells whether it names its row by a key that the database made, so that the row must exist. */
    boolean hasGeneratedKey() {
        return level.key.stream()
                .anyMatch(column -> column.role() == Column.Role.GENERATED_KEY && values.containsKey(column));
    }
}
