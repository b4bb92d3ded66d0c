package dev.rowloom.internal.request;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.TableRef;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes the row of a derived table as a projection of its columns, so that a request can take it apart. */
final class DerivedRows {

    /** Marks a column that holds a list. */
    record ListColumn(Selection element) implements Note {}

    private final TableRef table;
    private final List<SelectedField> fields;
    private int next;

    private DerivedRows(TableRef table, Selection selection) {
        this.table = table;
        this.fields = SelectedField.of(selection);
    }

    static Selection spelledOut(Selection.DerivedRow row) {
        TableRef table = row.mention().table();
        Selection selection = Objects.requireNonNull(table.query()).selection();
        return new DerivedRows(table, selection).outside(selection, row.mention());
    }

    private Selection outside(Selection selection, @Nullable Node rowOf) {
        if (selection instanceof Selection.Leaf leaf) {
            Column column = fields.get(next).in(table, next++);
            if (leaf.node() instanceof NestedList list) {
                return new Selection.Noted(
                        new Selection.Leaf(column), new ListColumn(list.query().selection()));
            }
            Node guard = FieldTrees.guardIn(leaf);
            return new Selection.Leaf(
                    guard == null ? column : new Marked(column, Marked.Mark.REQUIRED_IN_OPTIONAL_OBJECT),
                    leaf.adapter());
        }
        if (selection instanceof Selection.Composite object) {
            return new Selection.Composite(
                    object.target(),
                    object.function(),
                    Lists.map(object.fields(), field -> outside(field, null)),
                    rowOf);
        }
        if (selection instanceof Selection.DerivedRow row) {
            return outside(spelledOut(row), rowOf);
        }
        Selection inner = outside(selection.parts().get(0), rowOf);
        if (selection instanceof Selection.Wrapped wrapped) {
            return new Selection.Wrapped(inner, wrapped.step(), wrapped.function());
        }
        // A rule's condition uses tables that are not in scope outside.
        return selection instanceof Selection.Noted noted
                        && !(noted.note() instanceof Notes.Rule)
                        && !(noted.note() instanceof Note.Requirement)
                ? new Selection.Noted(inner, noted.note())
                : inner;
    }
}
