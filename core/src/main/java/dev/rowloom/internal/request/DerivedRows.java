package dev.rowloom.internal.request;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.PartOfRow;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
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
        SelectNode query = Objects.requireNonNull(table.query());
        Selection selection = query.selection();
        DerivedRows rows = new DerivedRows(table, selection);
        Selection whole = rows.outside(
                plain(selection) instanceof Selection.IfMatched ? rows.flagged(selection, List.of()) : selection,
                row.mention(),
                List.of());
        if (query.extras().combination() == null) {
            return whole;
        }
        SelectNode second =
                Objects.requireNonNull(query.rows().joins().get(1).table().query());
        return new Selection.Noted(whole, new Notes.OtherArm(second.selection()));
    }

    private static Selection plain(Selection selection) {
        return selection instanceof Selection.Noted || selection instanceof Selection.Wrapped
                ? plain(selection.parts().get(0))
                : selection;
    }

    /** A field that can be absent is so exactly when it is in the table's own row. */
    private Selection field(Selection selection, List<Integer> path) {
        return outside(selection.value() != null ? selection : flagged(selection, path), null, path);
    }

    private Selection flagged(Selection selection, List<Integer> path) {
        if (selection instanceof Selection.Wrapped wrapped) {
            return new Selection.Wrapped(flagged(wrapped.inner(), path), wrapped.step(), wrapped.function());
        }
        if (selection instanceof Selection.Noted noted) {
            return new Selection.Noted(flagged(noted.inner(), path), noted.note());
        }
        return new Selection.IfFlagged(selection, flagAt(path));
    }

    private Node flagAt(List<Integer> path) {
        return new PartOfRow(new TableMention(table), path);
    }

    /**
     * @param rowOf null except for the outermost object
     * @param path the place of this field, as {@link PartOfRow} has it
     */
    private Selection outside(Selection selection, @Nullable Node rowOf, List<Integer> path) {
        if (selection instanceof Selection.Leaf leaf) {
            return column(leaf);
        }
        if (selection instanceof Selection.Composite object) {
            List<Selection> parts = new ArrayList<>();
            object.fields().forEach(part -> parts.add(field(part, Lists.append(path, parts.size()))));
            return new Selection.Composite(object.target(), object.function(), parts, rowOf);
        }
        if (selection instanceof Selection.DerivedRow row) {
            return outside(spelledOut(row), rowOf, path);
        }
        Selection inner = outside(selection.parts().get(0), rowOf, path);
        if (selection instanceof Selection.IfFlagged flagged && flagged.flag().equals(flagAt(path))) {
            return new Selection.IfFlagged(inner, flagged.flag());
        }
        if (selection instanceof Selection.Wrapped wrapped) {
            return new Selection.Wrapped(inner, wrapped.step(), wrapped.function());
        }
        if (!(selection instanceof Selection.Noted noted) || noted.note() instanceof Note.Requirement) {
            return inner;
        }
        return new Selection.Noted(inner, noted.note() instanceof Notes.Rule rule ? unavailable(rule) : noted.note());
    }

    private Selection column(Selection.Leaf leaf) {
        Column column = fields.get(next).in(table, next++);
        if (leaf.node() instanceof NestedList list) {
            return new Selection.Noted(
                    new Selection.Leaf(column), new ListColumn(list.query().selection()));
        }
        return new Selection.Leaf(
                Marked.isRequiredInOptionalObject(leaf.node())
                        ? new Marked(column, Marked.Mark.REQUIRED_IN_OPTIONAL_OBJECT)
                        : column,
                leaf.adapter());
    }

    /** A rule's tables are not in scope outside. It stays, since it may stand in place of a field's own operators. */
    private static Notes.Rule unavailable(Notes.Rule rule) {
        return new Notes.Rule(rule.path(), rule.operand(), rule.takesList(), operand -> {
            throw Invalid.at(rule.path(), "This filter is not available here. Leave it out.");
        });
    }
}
