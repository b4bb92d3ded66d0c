package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.plan.projection.DropUnusedJoins;
import dev.rowloom.internal.plan.projection.HoistLists;
import dev.rowloom.internal.plan.support.RawClauses;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.plan.support.Wrapping;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Paging;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.type.ValueType;
import java.util.List;

/**
 * Turns the query of a page into that of its total, without the lists and joins that cannot change it.
 *
 * <pre>select a.id, b.name from a left join b on b.id = a.b order by .. limit 20  ->  select count(*) from a</pre>
 */
final class CountRows extends Rewriter {

    private static final List<Node> COUNT = List.of(Operation.of(Operator.COUNT_ALL, ValueType.BIGINT));

    @Override
    public StatementNode statement(StatementNode statement) {
        if (statement.extras().paging().mode() != Paging.Mode.COUNT) {
            return statement;
        }
        SelectNode page = HoistLists.withoutLists((SelectNode) statement);
        List<Hook> hooks = page.extras().hooks().stream()
                .filter(hook -> !hook.point().isOrderItem() && !RawClauses.isOne(hook))
                .toList();
        // A fragment may aggregate, or give several rows, without saying so.
        List<Node> deciding = page.flat().nodes().stream()
                .filter(node -> page.distinct()
                        || Trees.isOneGroup(page)
                        || Nodes.contains(node, part -> part instanceof SqlText))
                .toList();
        SelectNode rows = DropUnusedJoins.from(
                page.withOrdering(OrderAndLimit.NONE)
                        .withExtras(page.extras().withHooks(hooks))
                        .selecting(deciding.isEmpty() ? List.of(Literal.ONE) : deciding),
                join -> join.type().isLeft() && UniqueKeys.matchesAtMostOne(join) && !Wrapping.hasInnerHooks(page));
        if (deciding.isEmpty() && !Trees.isGrouped(page) && !Wrapping.hasInnerHooks(rows)) {
            return rows.selecting(COUNT);
        }
        Wrapping wrapping = new Wrapping(rows, "counted");
        return wrapping.around(wrapping.inner()).selecting(COUNT);
    }
}
