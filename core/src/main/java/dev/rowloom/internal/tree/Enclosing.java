package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A value that is null where one of the objects around a field is. A request must see null for the field there, though a
 * count, a {@code valueWhenNull} or a list would have a value of its own. Only planning can tell when that is, so this
 * stands in until projections are flattened.
 *
 * @param objects the outermost first
 */
public record Enclosing(List<Level> objects) implements Node {
    /**
     * One object.
     *
     * @param row a column or a mention of the table, if the object exists exactly when that table's row does
     * @param values those of its own fields that can decide whether it exists
     */
    public record Level(@Nullable Node row, List<Node> values) {
        public static Level of(Selection.Composite object) {
            List<Node> values = new ArrayList<>();
            Node row = null;
            for (Selection field : Lists.concat(object.fields(), object.unpicked())) {
                Node value = field.value();
                if (value != null && object.canBeDecidedBy(field)) {
                    values.add(value);
                } else if (row == null
                        && value instanceof Column column
                        && isRequired(column)
                        && new TableMention(column.table()).equals(object.rowOf())) {
                    row = column;
                }
            }
            return new Level(row == null && object.rowOf() instanceof TableMention table ? partOf(table) : row, values);
        }

        public static Level of(Selection.IfMatched first) {
            return new Level(partOf(first.row()), List.of());
        }

        private static boolean isRequired(Column column) {
            return column.position() == Column.STORED && !column.type().optional();
        }

        /** A column can also be read where its path cannot be joined, as in a write. */
        private static Node partOf(TableMention row) {
            List<Column> columns =
                    Lists.concat(row.table().primaryKey(), row.table().columns());
            return columns.stream()
                    .filter(Level::isRequired)
                    .<Node>map(column -> column)
                    .findFirst()
                    .orElse(columns.isEmpty() ? row : columns.get(0));
        }
    }

    /** Returns the values that are marked as required in their objects, and so are sure to be tested. */
    public List<Node> marked() {
        return objects.stream()
                .flatMap(object -> object.values.stream())
                .filter(Marked::isRequiredInOptionalObject)
                .toList();
    }

    @Override
    public ValueType type() {
        return ValueType.INT.withOptional(true);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(Enclosing.class);
        shape.number(objects.size());
        for (Level object : objects) {
            shape.optional(object.row);
            shape.nodes(object.values);
        }
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new Enclosing(
                Lists.map(objects, object -> new Level(rewriter.optional(object.row), rewriter.nodes(object.values))));
    }
}
