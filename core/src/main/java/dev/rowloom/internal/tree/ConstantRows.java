package dev.rowloom.internal.tree;

import java.util.List;

/**
 * The rows that stand in for those of a stored table, as its customization.
 *
 * @param values row after row; with no row, one of nulls that only gives the columns their types
 */
public record ConstantRows(List<String> columns, List<Node> values, boolean empty) implements Node {

    public int rowCount() {
        return values.size() / columns.size();
    }

    public List<Node> row(int index) {
        return values.subList(index * columns.size(), (index + 1) * columns.size());
    }

    @Override
    public void describe(Shape shape) {
        shape.token(ConstantRows.class);
        shape.token(columns);
        shape.token(empty);
        shape.nodes(values);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new ConstantRows(columns, rewriter.nodes(values), empty);
    }
}
