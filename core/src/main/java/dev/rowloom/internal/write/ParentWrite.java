package dev.rowloom.internal.write;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.RowCountException;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.StoredLink;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes one parent, which holds off other such writes to it, and then makes each change to its relations. */
final class ParentWrite {

    private final Writer writer;
    private final WriteJob job;

    ParentWrite(Writer writer, WriteJob job) {
        this.writer = writer;
        this.job = job;
    }

    /** Returns the parent's primary key, or nothing if an update matched none. */
    List<List<@Nullable Object>> run() {
        WriteNode node = job.node();
        boolean inserts = node.kind() == StatementKind.INSERT;
        if (inserts && (job.possibleRows() != 1 || node.clauses().conflict() != null)) {
            throw new QueryDefinitionException("Query \"" + node.name()
                    + "\" has a nested write, so it must insert exactly one parent, with no onConflict(..).");
        }
        WrittenRows written = new WrittenRows(writer, job);
        List<Column> primaryKey = written.primaryKey();
        List<List<@Nullable Object>> parents = written.keys();
        if (parents.size() > 1) {
            throw writer.failure(new RowCountException(
                    "Query \"" + node.name() + "\" has a nested write, and matched " + parents.size()
                            + " parents, so nothing of it stays. Narrow it to one.",
                    false));
        }
        boolean childless = inserts;
        for (RelationChange change : parents.isEmpty() ? List.<RelationChange>of() : job.nested()) {
            List<Column> referenced = change.link().keyOfOwner();
            List<@Nullable Object> key = referenced.equals(primaryKey)
                    ? parents.get(0)
                    : Writer.cells(written.read(primaryKey, parents, Selection.row(Keys.stored(referenced))))
                            .get(0);
            if (key.contains(null)) {
                throw writer.failure(new RowCountException(
                        "The parent of " + change.name() + " has a null in " + referenced
                                + ", so no row can refer to it.",
                        true));
            }
            Parent parent = new Parent(
                    writer,
                    change,
                    Keys.values(key, referenced),
                    childless,
                    node.extras().like(node.name() + "." + change.relation().name()));
            if (change.link() instanceof StoredLink.InTable links) {
                new LinkRows(parent, links).apply();
            } else {
                new ChildRows(parent, ((StoredLink.InTarget) change.link()).keys()).apply();
            }
            childless = false;
        }
        return parents;
    }
}
