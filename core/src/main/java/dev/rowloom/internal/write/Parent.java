package dev.rowloom.internal.write;

import dev.rowloom.RowCountException;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Extras;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The one row whose relation is changed, with what runs the statements of that change.
 *
 * @param key the values that its targets refer to
 */
record Parent(Writer writer, RelationChange change, List<Node> key, boolean isNew, Extras extras) {

    TableRef target() {
        return change.target();
    }

    long write(StatementKind kind, TableRef table, Map<Column, Node> values, Node condition) {
        return writer.write(
                WriteNode.of(kind, table, values).withWhere(condition).withExtras(extras));
    }

    WriteJob insert(TableRef table, Map<Column, Node> shared) {
        return WriteJob.of(WriteNode.of(StatementKind.INSERT, table, shared).withExtras(extras));
    }

    /** Returns a column's stored values among the targets that pass a condition, with no lock. */
    Set<Object> valuesOf(Column column, Node condition) {
        SelectNode query = new SelectNode(
                Rows.from(SourceNode.of(target())).andWhere(condition), new Selection.Leaf(column, null));
        Set<Object> values = new HashSet<>();
        for (Object value : writer.results(query.withExtras(extras))) {
            if (value != null) {
                values.add(value);
            }
        }
        return values;
    }

    /** The message has no key, since it may be a user's text. */
    RuntimeException unavailable(long count, Column by, String reason) {
        return writer.failure(new RowCountException(
                "The relation " + change.name() + " was given " + count + " value(s) of " + by + " that " + reason
                        + ", so nothing of the write stays.",
                true));
    }
}
