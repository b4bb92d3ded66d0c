package dev.rowloom.internal.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * One expression of a projection. The fields of a projection, in order, are the first outputs of its query.
 *
 * @param path the dotted path, which is empty if the projection is this expression alone
 * @param named whether a user can write the path
 * @param cursorPath the path as the hash of a cursor has it
 */
public record SelectedField(String path, String cursorPath, boolean named, Node node) {

    private static final String LONE_NAME = "result";

    public static List<SelectedField> of(Selection selection) {
        List<SelectedField> fields = new ArrayList<>();
        collect(selection, "", "", true, fields);
        return fields;
    }

    private static void collect(
            Selection selection, String path, String cursorPath, boolean named, List<SelectedField> fields) {
        if (selection instanceof Selection.Leaf leaf) {
            fields.add(new SelectedField(path, cursorPath, named, leaf.node()));

        } else if (selection instanceof Selection.Composite object) {
            Target target = object.target();
            for (int i = 0; i < object.fields().size(); i++) {
                collect(
                        object.fields().get(i),
                        target.path(path, i),
                        target.cursorPath(cursorPath, i),
                        named && target.named(),
                        fields);
            }
        } else if (selection instanceof Selection.DerivedRow row) {
            TableRef table = row.mention().table();
            List<SelectedField> inner = of(Objects.requireNonNull(table.query()).selection());
            for (int i = 0; i < inner.size(); i++) {
                SelectedField field = inner.get(i);
                fields.add(new SelectedField(
                        Target.join(path, field.path),
                        Target.join(cursorPath, field.cursorPath),
                        named && field.named,
                        field.in(table, i)));
            }
        } else {
            selection.parts().forEach(inner -> collect(inner, path, cursorPath, named, fields));
        }
    }

    /** Returns the path, or the name that a lone expression goes by. */
    public String name() {
        return path.isEmpty() ? LONE_NAME : path;
    }

    /** Returns the name as the hash of a cursor has it. */
    public String cursorName() {
        return path.isEmpty() ? LONE_NAME : cursorPath;
    }

    public SelectedField withNode(Node other) {
        return new SelectedField(path, cursorPath, named, other);
    }

    /** Returns the column that holds this field in a derived table. */
    public Column in(TableRef table, int position) {
        return Column.derived(table, name(), node.type(), position);
    }
}
