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
    private final WrittenRows written;
    private final boolean oldSnapshot;
    private final ParentCheck check;

    /** Must be called before the write begins its transaction, whose snapshot is then taken with the parent locked. */
    ParentWrite(Writer writer, WriteJob job) {
        this.writer = writer;
        this.job = job;
        this.written = new WrittenRows(writer, job);
        this.oldSnapshot = writer.mayHaveOldSnapshot();
        this.check = writer.checkParents(job, List.of());
    }

    /** Returns the parent's primary key, or nothing if an update matched none. */
    List<List<@Nullable Object>> run() {
        WriteNode node = job.node();
        boolean inserts = node.kind() == StatementKind.INSERT;
        if (inserts && (job.possibleRows() != 1 || node.clauses().conflict() != null)) {
            throw new QueryDefinitionException("Query \"" + node.name()
                    + "\" has a nested write, so it must insert exactly one parent, with no onConflict(..).");
        }

        List<Column> primaryKey = written.primaryKey();
        List<List<@Nullable Object>> parents = check.around(written::keys, keys -> keys);
        if (parents.size() > 1) {
            throw writer.failure(new RowCountException(
                    "Query \"" + node.name() + "\" has a nested write, and matched " + parents.size()
                            + " parents, so nothing of it stays. Narrow it to one.",
                    false));
        }
        if (parents.isEmpty() && (inserts || written.wasDiverted())) {
            throw writer.failure(new RowCountException(
                    "Query \"" + node.name() + "\" has a nested write, but the database did not report its parent as"
                            + " written, so nothing of it stays. If a trigger routes the row to another table, write to that one.",
                    true));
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
                    oldSnapshot,
                    node.extras().like(node.name() + "." + change.relation().name()));
            try {
                change(parent);
            } catch (RowCountException e) {
                throw writer.failure(e);
            }
            childless = false;
        }
        return parents;
    }

    /**
     * An old snapshot may lack rows that the change must meet. A locking read has them, but two parents that lock one gap
     * of an index and then insert into it deadlock. So a change that adds rows goes by the snapshot, takes the lock last to
     * see that it was right, and only else is undone and made again under the lock.
     */
    private void change(Parent parent) {
        RelationChange.Action action = parent.change().action();
        if (!oldSnapshot || action instanceof RelationChange.AddChildren) {
            applyWhole(parent);
        } else if (!addsRows(action) || !writer.attempt(() -> isRightBySnapshot(parent))) {
            applyWhole(parent.pastSnapshot());
        }
    }

    private static boolean addsRows(RelationChange.Action action) {
        return action instanceof RelationChange.ReplaceChildren replace
                ? !replace.rows().isEmpty()
                : action instanceof RelationChange.Link link && !link.keys().isEmpty();
    }

    private boolean isRightBySnapshot(Parent parent) {
        try {
            return apply(parent).isStored().test(parent.pastSnapshot());
        } catch (RowCountException stale) {
            return false;
        } catch (RuntimeException e) {
            if (writer.brokeKey(e)) {
                return false;
            }
            throw e;
        }
    }

    private static void applyWhole(Parent parent) {
        Outcome outcome = apply(parent);
        if (!outcome.counted() && !outcome.isStored().test(parent)) {
            throw parent.incomplete();
        }
    }

    private static Outcome apply(Parent parent) {
        return parent.change().link() instanceof StoredLink.InTable links
                ? new LinkRows(parent, links).apply()
                : new ChildRows(parent, ((StoredLink.InTarget) parent.change().link()).keys()).apply();
    }
}
