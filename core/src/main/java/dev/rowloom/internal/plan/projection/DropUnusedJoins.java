package dev.rowloom.internal.plan.projection;

import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Drops each optional join, and each join of a path, that nothing refers to. The last go first, and free the earlier.
 *
 * <pre>select a.id from a left join b on b.id = a.b  ->  select a.id from a</pre>
 */
public final class DropUnusedJoins extends Rewriter {

    @Override
    public SelectNode select(SelectNode select) {
        return from(super.select(select), JoinNode::optional);
    }

    public static SelectNode from(SelectNode select, Predicate<JoinNode> droppable) {
        List<JoinNode> joins = new ArrayList<>(select.rows().joins());
        if (joins.stream().skip(1).noneMatch(droppable)) {
            return select;
        }
        Set<TableRef> used = new HashSet<>(
                Trees.freeTables(Subquery.rows(select.withRows(select.rows().withJoins(List.of())))));
        for (int i = joins.size() - 1; i > 0; i--) {
            JoinNode join = joins.get(i);
            if (droppable.test(join) && !used.contains(join.table())) {
                joins.remove(i);
            } else {
                used.addAll(Trees.freeTables(DerivedTables.exists(Rows.of(List.of(join), Skipped.CONDITION))));
            }
        }
        return select.withRows(select.rows().withJoins(List.copyOf(joins)));
    }
}
