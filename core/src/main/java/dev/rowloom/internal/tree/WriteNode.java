package dev.rowloom.internal.tree;

import dev.rowloom.statement.StatementKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An insert, an update or a delete.
 *
 * @param joins the target, then any table that an emulation joins to it
 * @param returnedKey the generated key that an insert returns
 */
public record WriteNode(
        StatementKind kind,
        List<JoinNode> joins,
        List<Assignment> assignments,
        Node where,
        boolean allowsNoWhere,
        @Nullable Column returnedKey,
        Extras extras)
        implements StatementNode {

    /** The new value of a column. */
    public record Assignment(Column column, Node value) {}

    public static WriteNode of(StatementKind kind, TableRef target) {
        List<JoinNode> joins = List.of(JoinNode.from(SourceNode.of(target)));
        return new WriteNode(kind, joins, List.of(), Skipped.CONDITION, false, null, Extras.NONE);
    }

    @Override
    public TableRef mainTable() {
        return joins.get(0).table();
    }

    public WriteNode withJoins(List<JoinNode> other) {
        return new WriteNode(kind, other, assignments, where, allowsNoWhere, returnedKey, extras);
    }

    public WriteNode withAssignments(List<Assignment> other) {
        return new WriteNode(kind, joins, other, where, allowsNoWhere, returnedKey, extras);
    }

    public WriteNode withWhere(Node condition) {
        return new WriteNode(kind, joins, assignments, condition, allowsNoWhere, returnedKey, extras);
    }

    public WriteNode allowingNoWhere() {
        return new WriteNode(kind, joins, assignments, where, true, returnedKey, extras);
    }

    public WriteNode returning(Column key) {
        return new WriteNode(kind, joins, assignments, where, allowsNoWhere, key, extras);
    }

    @Override
    public WriteNode withExtras(Extras other) {
        return new WriteNode(kind, joins, assignments, where, allowsNoWhere, returnedKey, other);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(kind);
        shape.table(mainTable());
        shape.number(assignments.size());
        for (Assignment assignment : assignments) {
            assignment.column().describe(shape);
            assignment.value().describe(shape);
        }
        where.describe(shape);
        shape.token(allowsNoWhere);
        shape.optional(returnedKey);
        extras.describe(shape);
    }

    public WriteNode rewrite(Rewriter rewriter) {
        return withJoins(Lists.map(joins, join -> join.rewrite(rewriter)))
                .rewriteValues(rewriter)
                .withWhere(rewriter.node(where))
                .withExtras(extras.rewrite(rewriter));
    }

    public WriteNode rewriteValues(Rewriter rewriter) {
        return withAssignments(Lists.map(assignments, set -> new Assignment(set.column(), rewriter.node(set.value()))));
    }
}
