package dev.rowloom.internal.plan.emulate;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import java.util.List;

/**
 * Writes a lateral join with {@code apply}. That takes no condition, so one moves into a query around the subquery.
 *
 * <pre>left join lateral (..) d on true  ->  outer apply (..) d</pre>
 */
final class LateralByApply extends Rewriter {

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        return select.withRows(select.rows().withJoins(Lists.map(select.rows().joins(), LateralByApply::applied)));
    }

    private static JoinNode applied(JoinNode join) {
        if (!join.source().lateral()) {
            return join;
        }
        SourceNode source = join.source().withLateral(false);
        if (!join.on().equals(Operation.TRUE)) {
            SelectNode filtered = new SelectNode(
                    Rows.from(source).andWhere(join.on()),
                    Selection.Flat.unread(List.of(new Output("", Literal.STAR))));
            source = SourceNode.of(source.table()).withRows(filtered, null);
        }
        JoinNode.Type type = join.type() == JoinNode.Type.LEFT ? JoinNode.Type.OUTER_APPLY : JoinNode.Type.CROSS_APPLY;
        return new JoinNode(type, source, Skipped.CONDITION);
    }
}
