package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import java.util.List;

/**
 * A value that is null exactly when an inner object of a derived table's row is. Only that table's plan can tell, so this
 * stands in until projections are flattened.
 *
 * @param path the place of a field in the row's object, then in that field's object, and so on
 */
public record PartOfRow(TableMention row, List<Integer> path) implements Node {

    @Override
    public ValueType type() {
        return ValueType.INT.withOptional(true);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(PartOfRow.class);
        row.describe(shape);
        shape.number(path.size());
        path.forEach(shape::number);
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new PartOfRow((TableMention) rewriter.node(row), path);
    }
}
