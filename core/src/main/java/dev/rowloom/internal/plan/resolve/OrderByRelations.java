package dev.rowloom.internal.plan.resolve;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.StatementNode;
import java.util.List;

/**
 * Lets the order of each relation that a query has as a table follow the query's own, where an order matters: in the
 * statement itself, and before a limit or an offset.
 *
 * <pre>from album join (its tracks by number) order by title  ->  order by title, track.number</pre>
 */
final class OrderByRelations extends Rewriter {

    @Override
    public StatementNode statement(StatementNode statement) {
        return statement instanceof SelectNode select ? super.select(ordered(select)) : super.statement(statement);
    }

    @Override
    public SelectNode select(SelectNode select) {
        return super.select(select.ordering().isPaged() ? ordered(select) : select);
    }

    private static SelectNode ordered(SelectNode select) {
        if (select.distinct()
                || Trees.isGrouped(select, Lists.map(SelectedField.of(select.selection()), SelectedField::node))) {
            return select;
        }
        List<SortItem> sorts = select.ordering().sorts();
        for (JoinNode join : select.rows().joins()) {
            sorts = join.optional() ? sorts : Lists.concat(sorts, join.table().order());
        }
        return select.withOrdering(select.ordering().withSorts(sorts));
    }
}
