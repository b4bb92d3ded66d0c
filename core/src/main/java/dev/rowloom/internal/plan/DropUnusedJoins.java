package dev.rowloom.internal.plan;

import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Subquery;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Drops each optional join, and each join of a path, that nothing refers to. The last go first, and free the earlier. */
final class DropUnusedJoins extends Rewriter {

    @Override
    public SelectNode select(SelectNode select) {
        return from(super.select(select), JoinNode::optional);
    }

    static SelectNode from(SelectNode select, Predicate<JoinNode> droppable) {
        List<JoinNode> joins = new ArrayList<>(select.rows().joins());
        for (int i = joins.size() - 1; i > 0; i--) {
            if (droppable.test(joins.get(i))) {
                SelectNode rest = select.withRows(select.rows().withJoins(joins.subList(i + 1, joins.size())));
                if (!Trees.freeTables(Subquery.rows(rest)).contains(joins.get(i).table())) {
                    joins.remove(i);
                }
            }
        }
        return select.withRows(select.rows().withJoins(List.copyOf(joins)));
    }
}
