package dev.rowloom.internal.plan;

import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;

/**
 * Hides each {@code exists} and {@code in} of an outer join's condition from the optimizer, where the semi-join that it
 * would make of one can lose conditions and give too many rows.
 */
final class KeepSubqueriesInOn extends Rewriter {

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        return select.withRows(select.rows().withJoins(Lists.map(select.rows().joins(), KeepSubqueriesInOn::kept)));
    }

    private static JoinNode kept(JoinNode join) {
        if (!join.type().isLeft() && !join.type().keepsUnmatchedRight()) {
            return join;
        }
        JoinNode hidden = join.withOn(hidden(join.on()));
        SelectNode lateral = join.source().lateral() ? join.source().query() : null;
        if (lateral == null || lateral.ordering().isPaged()) {
            return hidden;
        }
        // Its condition would be merged into the join's.
        boolean tests = Nodes.contains(lateral.rows().where(), KeepSubqueriesInOn::isTest);
        return tests ? hidden.withSource(join.source().withRows(DerivedTables.materialized(lateral), null)) : hidden;
    }

    private static Node hidden(Node condition) {
        return Operation.allOf(Lists.map(
                Operation.conjuncts(condition),
                part -> Nodes.contains(part, KeepSubqueriesInOn::isTest)
                        ? Operation.test(Operator.IS_NOT_NULL, Operation.when(part, Literal.ONE))
                        : part));
    }

    private static boolean isTest(Node node) {
        return node instanceof Operation test
                && (test.operator() == Operator.EXISTS || test.operator() == Operator.IN_QUERY);
    }
}
