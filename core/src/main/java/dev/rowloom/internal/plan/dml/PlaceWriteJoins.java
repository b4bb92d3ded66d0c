package dev.rowloom.internal.plan.dml;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.WriteClauses;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/**
 * Puts the joined tables of an update or a delete where the engine takes them. Given several matches, a real join would
 * set the values of any one of them. So it is used only if the keys rule that out, and otherwise each value is a subquery.
 *
 * <pre>update a join b on b.id = a.b set x = b.x  ->  update a set x = b.x from b where b.id = a.b</pre>
 */
final class PlaceWriteJoins extends Rewriter {

    private final Engine engine;

    PlaceWriteJoins(Engine engine) {
        this.engine = engine;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        if (!(statement instanceof WriteNode given) || given.kind() == StatementKind.INSERT) {
            return statement;
        }
        SelectNode joined = given.clauses().rows();
        if (joined == null) {
            return statement;
        }
        Iterator<Node> values = joined.flat().nodes().iterator();
        WriteNode write = given.with(given.clauses().withQuery(null, List.of()))
                .withAssignments(Lists.map(
                        given.assignments(),
                        set -> set.value().equals(WriteClauses.FROM_QUERY)
                                ? new WriteNode.Assignment(set.column(), values.next())
                                : set));
        Rows rows = joined.rows();
        if (canJoin(write, joined)) {
            JoinNode first = rows.joins().get(0).withType(JoinNode.Type.CROSS);
            return write.withJoins(Lists.concat(write.joins(), Lists.replace(rows.joins(), 0, first)))
                    .andWhere(rows.where());
        }
        return write.withAssignments(Lists.map(
                        write.assignments(),
                        set -> Collections.disjoint(Trees.freeTables(set.value()), rows.tables())
                                ? set
                                : new WriteNode.Assignment(
                                        set.column(),
                                        new Subquery(
                                                joined.selecting(List.of(set.value())),
                                                true,
                                                set.value().type()))))
                .andWhere(DerivedTables.exists(rows));
    }

    private boolean canJoin(WriteNode write, SelectNode joined) {
        SelectNode tables = DerivedTables.query(joined.rows().withWhere(Skipped.CONDITION), List.of(Literal.ONE));
        if (write.kind() != StatementKind.UPDATE
                || Trees.isCorrelated(tables)
                || !UniqueKeys.isAtMostOne(joined.rows())) {
            return false;
        }
        if (!engine.has(Trait.UPDATE_JOIN)) {
            return engine.has(Trait.UPDATE_FROM);
        }
        // There a joined update has no order of assignments, may read the rows that it has changed, and takes no WITH.
        return takesAnyOrder(write)
                && Trees.sources(joined).stream()
                        .noneMatch(source -> source.withName() != null || Trees.isStoredAs(source, write.mainTable()));
    }

    /** Tells whether no assignment reads a column that another writes. */
    static boolean takesAnyOrder(WriteNode update) {
        return update.assignments().stream()
                .allMatch(set -> Trees.freeColumns(set.value()).stream()
                        .allMatch(read ->
                                read.equals(set.column()) || !update.columns().contains(read)));
    }
}
