package dev.rowloom.internal.write;

import dev.rowloom.RowCountException;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.RowLock;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableRef;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one row whose relation is changed, with what runs the statements of that change. The row is locked, so its targets
 * are read with no lock where that is safe, and written by their keys: on MySQL, locking a range deadlocks with writes to
 * the next parent.
 *
 * @param key the stored values that its targets refer to
 * @param extras those of its reads
 */
record Parent(
        Writer writer, RelationChange change, List<@Nullable Object> key, boolean childless, StatementClauses extras) {

    /** Returns the same parent, whose reads see the newest rows and not the transaction's snapshot. */
    Parent pastSnapshot() {
        return new Parent(writer, change, key, childless, extras.locking(RowLock.pastSnapshot(true)));
    }

    TableRef target() {
        return change.target();
    }

    Lookup targetsBy(Column by, Node condition) {
        return new Lookup(writer, extras, target(), List.of(by), condition);
    }

    /** Returns the rows of the target's table, which are named by their primary key, or else by a column. */
    TableRows targets(List<Column> by, @Nullable KeyPairs toParent) {
        List<Column> identity = target().primaryKey().isEmpty() ? by : target().primaryKey();
        return new TableRows(
                writer, extras, target(), identity, toParent, change.link().foreignKeys());
    }

    RowCountException incomplete() {
        return new RowCountException(
                "The database did not write every row of the change to " + change.name()
                        + ", so nothing of the write stays. Look for a trigger or a row security policy that skips rows.",
                true);
    }

    /** The message has no key, since it may be a user's text. */
    void requireNone(long count, Column by, String reason) {
        if (count > 0) {
            throw new RowCountException(
                    "The relation " + change.name() + " was given " + count + " value(s) of " + by + " that " + reason
                            + ", so nothing of the write stays.",
                    true);
        }
    }
}
