package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.util.AbstractList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Rows of an insert that all have the same columns, in one array. A value that is stored as it was given stands there
 * bare, and also in its slot, since a node for each would take a third of the time of a long insert.
 */
public final class RowBlock extends AbstractList<List<Node>> {

    private final List<Column> columns;
    private final List<Object> cells;

    /** @param cells row after row, each a {@link Value} or a bare value */
    public RowBlock(List<Column> columns, List<Object> cells) {
        this.columns = columns;
        this.cells = cells;
    }

    /** Returns the cell for a value of a type. */
    @SuppressWarnings("ReferenceEquality") // it asks whether storing has left the very instance
    public static Object cellOf(@Nullable Object given, ValueType type) {
        if (given == null) {
            return Values.of(null, type);
        }
        Object stored = Values.stored(given, type);
        return stored == given ? given : new Value(given, stored, type);
    }

    public static Value valueOf(Object cell, ValueType type) {
        return cell instanceof Value value ? value : new Value(cell, cell, type);
    }

    public static @Nullable Object storedIn(Object cell) {
        return cell instanceof Value value ? value.stored() : cell;
    }

    public List<Column> columns() {
        return columns;
    }

    public List<Object> cells() {
        return cells;
    }

    @Override
    public List<Node> get(int row) {
        int[] next = {Objects.checkIndex(row, size()) * columns.size()};
        return Lists.map(columns, column -> valueOf(cells.get(next[0]++), column.type()));
    }

    @Override
    public int size() {
        return cells.size() / columns.size();
    }

    @Override
    public RowBlock subList(int from, int to) {
        return new RowBlock(columns, cells.subList(from * columns.size(), to * columns.size()));
    }

    /** The same rows by column, for the writes that must look at each. */
    public final class ByColumn extends AbstractList<Map<Column, Node>> {

        public RowBlock block() {
            return RowBlock.this;
        }

        @Override
        public Map<Column, Node> get(int row) {
            return Keys.assigned(columns, block().get(row));
        }

        @Override
        public int size() {
            return block().size();
        }
    }
}
