package dev.rowloom.internal.tree;

import java.util.AbstractMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The values of one new row, among many that share one set of columns. */
public final class ColumnValues extends AbstractMap<Column, Node> {

    private final Set<Column> columns;
    private final List<Node> values;

    /** The set must be unmodifiable, and have the order of the values. */
    public ColumnValues(Set<Column> columns, List<Node> values) {
        this.columns = columns;
        this.values = values;
    }

    @Override
    public Set<Column> keySet() {
        return columns;
    }

    @Override
    public List<Node> values() {
        return values;
    }

    @Override
    public @Nullable Node get(@Nullable Object wanted) {
        int place = 0;
        for (Column column : columns) {
            if (column.equals(wanted)) {
                return values.get(place);
            }
            place++;
        }
        return null;
    }

    @Override
    public int size() {
        return values.size();
    }

    @Override
    public Set<Entry<Column, Node>> entrySet() {
        return Keys.assigned(List.copyOf(columns), values).entrySet();
    }
}
