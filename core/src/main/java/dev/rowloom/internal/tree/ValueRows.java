package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.util.List;

/** A list of rows in the place of a table, as its customization. Its values are bound as if they were assigned to columns. */
public record ValueRows(List<List<Node>> rows) implements Node {

    /** Returns a column of such a table, under the name that engines give it. */
    public static Column column(TableRef table, int position, ValueType type) {
        return Column.derived(table, "column" + (position + 1), type, position);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new ValueRows(Lists.map(rows, rewriter::nodes));
    }
}
