package dev.rowloom.internal.plan;

import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Sort;
import dev.rowloom.internal.tree.StatementNode;
import java.util.List;

/** Lets the order of each joined relation follow the statement's own, where the statement gives plain rows. */
final class OrderByRelations extends Rewriter {

    @Override
    public StatementNode statement(StatementNode statement) {
        if (!(statement instanceof SelectNode select)
                || select.distinct()
                || Trees.isGrouped(select, Lists.map(SelectedField.of(select.selection()), SelectedField::node))) {
            return statement;
        }
        List<Sort> sorts = select.ordering().sorts();
        for (JoinNode join : select.rows().joins()) {
            sorts = join.optional() ? sorts : Lists.concat(sorts, join.table().order());
        }
        return select.withOrdering(select.ordering().withSorts(sorts));
    }
}
