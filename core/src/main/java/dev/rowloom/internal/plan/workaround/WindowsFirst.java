package dev.rowloom.internal.plan.workaround;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.EngineBug;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Exports;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.Wrapping;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Over;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SqlText;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Computes window functions in a derived table, and the expressions that use them outside it.
 *
 * <pre>select nullif(sum(a) over (), 0) from t  ->  select nullif(c1, 0) from (select sum(a) over () as c1 from t) d</pre>
 */
final class WindowsFirst extends RepeatingRewriter {
    private final Engine engine;
    private final DerivedTables derived;

    WindowsFirst(Engine engine, DerivedTables derived) {
        this.engine = engine;
        this.derived = derived;
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        if (!isUnsafe(select)) {
            return select;
        }
        String feature = "a query that computes with a window function";
        derived.requireMovable(select, feature);
        Wrapping.requireNoRawOrder(select, engine, feature);
        return new Wrapping(select.withDistinct(false), "windowed", exports -> splitting(exports, select.rows()))
                .pagedOutside(UnaryOperator.identity())
                .withDistinct(select.distinct());
    }

    private boolean isUnsafe(SelectNode select) {
        List<Node> selected = select.flat().nodes();
        return (engine.has(EngineBug.RECOMPUTES_WINDOW_OF_ONE_ROW)
                        && selected.stream().anyMatch(WindowsFirst::usesWindow))
                || (engine.has(EngineBug.IN_MISREADS_ITS_SUBJECT)
                        && Lists.concat(selected, Lists.map(select.ordering().sorts(), SortItem::key)).stream()
                                .anyMatch(node -> Nodes.contains(
                                        node, part -> Nodes.applies(part, Operator.IN_QUERY) && usesWindow(part))));
    }

    /** A cast reads its operand once, so it can stay with the function. */
    private static boolean usesWindow(Node node) {
        if (Nodes.applies(node, Operator.TO_BIGINT) || Nodes.applies(node, Operator.TO_DOUBLE)) {
            return usesWindow(((Operation) node).operands().get(0));
        }
        return !(node instanceof Over) && Nodes.contains(node, Over.class::isInstance);
    }

    private static UnaryOperator<Node> splitting(Exports exports, Rows rows) {
        Rewriter operands = new Rewriter() {
            @Override
            public Node node(Node node) {
                if (usesWindow(node) || Nodes.applies(node, Operator.ROW)) {
                    return super.node(node);
                }
                boolean value = node instanceof Operation
                        || node instanceof Over
                        || (node instanceof SqlText text && text.style() != SqlText.Style.RAW);
                return value
                        ? exports.of(node)
                        : exports.redirect(rows.tables()).node(node);
            }
        };
        return node -> usesWindow(node) ? operands.node(node) : exports.of(node);
    }
}
