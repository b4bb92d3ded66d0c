package dev.rowloom.internal.plan.paging;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Paging;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.stream.Stream;

/**
 * Ends the order of a page with a key that is unique in the result, so that no row falls between two pages.
 *
 * <pre>order by name desc limit 20  ->  order by name desc, id desc limit 20</pre>
 */
final class AppendPageKey extends Rewriter {

    @Override
    public StatementNode statement(StatementNode statement) {
        Paging.Mode mode = statement.extras().paging().mode();
        if (!(statement instanceof SelectNode select)
                || statement.extras().paging().totalOrder()
                || !(mode == Paging.Mode.OFFSET || mode.isByCursor())) {
            return statement;
        }
        List<Node> key = UniqueKeys.of(select);
        if (key == null && mode.isByCursor()) {
            throw new QueryDefinitionException("A cursor needs a key that is unique in the result, and it has none."
                    + " Declare the primary key of each table that can multiply rows, and select that of a subquery"
                    + " used as a table. Or page by offset.");
        }
        // With no key, rows that agree in all their values cannot be told apart anyway.
        List<Node> tieBreakers = (key == null ? select.flat().nodes() : key)
                .stream()
                        .filter(node -> !(node instanceof NestedList)
                                && node.type().kind() != Kind.JSON
                                && !Trees.isBareValue(node))
                        .flatMap(node -> withLabel(node, select))
                        .toList();
        StatementClauses extras = select.extras();
        if (!extras.at(Hook.Point.AFTER_ORDER_ITEMS).isEmpty()) {
            List<Hook> last = Lists.map(tieBreakers, node -> new Hook(Hook.Point.AFTER_ORDER_ITEMS, node));
            return select.withExtras(extras.withHooks(Lists.concat(extras.hooks(), last)));
        }
        // It goes the way of the last key, so that one index serves a sort and its reverse.
        List<SortItem> sorts = select.ordering().sorts();
        SortItem.Direction direction = sorts.isEmpty()
                ? SortItem.Direction.UNSTATED
                : sorts.get(sorts.size() - 1).direction();
        return select.withOrdering(select.ordering().withSorts(SortItem.thenBy(sorts, tieBreakers, direction)));
    }

    /** Labels that Java lacks share one rank. Reading one is an error, so only a key that is not read needs its text too. */
    private static Stream<Node> withLabel(Node key, SelectNode select) {
        return key.type().labels() == null || select.flat().nodes().contains(key)
                ? Stream.of(key)
                : Stream.of(key, Operation.of(Operator.ENUM_TEXT, ValueType.STRING, key));
    }
}
