package dev.rowloom.internal.plan.dml;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Lets every assignment of an update see the old row, where the engine runs them left to right. Mostly it is enough to
 * read a column before it is written. A cycle, such as a swap, needs a copy of the rows.
 * MariaDB's own mode for it would override the driver's way of setting a timeout.
 *
 * <pre>set a = 0, b = a  ->  set b = a, a = 0</pre>
 */
final class SimultaneousAssignment extends Rewriter {

    private final Engine engine;
    private final DerivedTables derived;

    SimultaneousAssignment(Engine engine, DerivedTables derived) {
        this.engine = engine;
        this.derived = derived;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        return statement.kind() == StatementKind.UPDATE ? super.statement(statement) : statement;
    }

    @Override
    public WriteNode write(WriteNode update) {
        List<WriteNode.Assignment> ordered = inOrder(update.assignments());
        return ordered == null ? cycle(update) : update.withAssignments(ordered);
    }

    /** Returns an order in which no column is read after it is written, or null if there is none. */
    static @Nullable List<WriteNode.Assignment> inOrder(List<WriteNode.Assignment> assignments) {
        List<WriteNode.Assignment> waiting = new ArrayList<>(assignments);
        List<WriteNode.Assignment> ordered = new ArrayList<>();
        Map<Column, List<Column>> reads = new HashMap<>();
        waiting.forEach(set -> reads.put(set.column(), Trees.freeColumns(set.value())));
        while (!waiting.isEmpty()) {
            Optional<WriteNode.Assignment> next = waiting.stream()
                    .filter(set -> reads.entrySet().stream()
                            .noneMatch(other -> !other.getKey().equals(set.column())
                                    && other.getValue().contains(set.column())))
                    .findFirst();
            if (next.isEmpty()) {
                return null;
            }
            waiting.remove(next.get());
            reads.remove(next.get().column());
            ordered.add(next.get());
        }
        return ordered;
    }

    private WriteNode cycle(WriteNode update) {
        TableRef target = update.mainTable();
        if (target.primaryKey().isEmpty()) {
            throw new UnsupportedFeatureException(
                    engine.dialect() + " cannot set columns from each other in " + target
                            + ", which declares no primary key. Declare its key, which for a generated class is the setting primaryKeys.");
        }
        return DecidedWrites.update(update, derived);
    }
}
