package dev.rowloom.internal.write;

import dev.rowloom.RowCountException;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.RowLock;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The one row whose relation is changed, with what runs the statements of that change. The row is locked, so its targets
 * are read with no lock where that is safe, and written by their keys: on MySQL, locking a range deadlocks with writes to
 * the next parent.
 *
 * @param key the values that its targets refer to
 * @param mayBeStale whether its reads go by a snapshot that is older than its lock
 * @param extras those of its reads
 */
record Parent(
        Writer writer,
        RelationChange change,
        List<Node> key,
        boolean childless,
        boolean mayBeStale,
        StatementClauses extras) {

    /** Returns the same parent, whose reads see the newest rows and not the transaction's snapshot. */
    Parent pastSnapshot() {
        return new Parent(writer, change, key, childless, false, extras.locking(RowLock.pastSnapshot(true)));
    }

    TableRef target() {
        return change.target();
    }

    /** Reads stored values of some rows. */
    List<List<@Nullable Object>> read(TableRef table, Node condition, List<Column> columns) {
        return writer.read(extras, table, condition, Keys.stored(columns));
    }

    Lookup targetsBy(Column by, Node condition) {
        return new Lookup(writer, extras, target(), List.of(by), condition);
    }

    long write(StatementKind kind, TableRef table, Map<Column, Node> values, Node condition) {
        return count(WriteJob.of(
                WriteNode.of(kind, table, values).withWhere(condition).withExtras(extras.locking(null))));
    }

    WriteJob insert(TableRef table, Map<Column, Node> shared, List<Map<Column, Node>> rows) {
        return WriteJob.of(WriteNode.of(StatementKind.INSERT, table, shared).withExtras(extras.locking(null)))
                .adding(rows);
    }

    /** Runs an insert, and tells whether the database reported each of its rows. */
    boolean run(WriteJob insert) {
        return count(insert) == insert.possibleRows();
    }

    private long count(WriteJob job) {
        List<WriteNode> statements = writer.statementsOf(job);
        return statements.isEmpty()
                ? 0
                : writer.writeAll(
                        statements, writer.checkParents(job, change.link().foreignKeys()));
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
