package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.projection.DropUnusedJoins;
import dev.rowloom.internal.plan.support.Copies;
import dev.rowloom.internal.plan.support.Exports;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.type.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Skips the rows before a deep page by their keys alone. An engine would read each of them whole, and compute its joins and
 * its subqueries.
 *
 * <pre>select .. from t order by a limit 20 offset 9000
 * ->  select .. from t join (select id, a from t order by a limit 20 offset 9000) page on page.id = t.id order by page.a</pre>
 */
final class PageKeysFirst extends Rewriter {

    private final SchemaFacts facts;
    private final UnaryOperator<SelectNode> faster;

    /** @param faster what else is done to the query of the keys */
    PageKeysFirst(SchemaFacts facts, UnaryOperator<SelectNode> faster) {
        this.facts = facts;
        this.faster = faster;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        if (!(statement instanceof SelectNode select) || !suits(select)) {
            return statement;
        }
        List<Column> key = UniqueKeys.stored(select.mainTable());
        Exports page = new Exports("page");
        Node samePlace = Keys.equal(page.key(key), key);
        List<Node> sorted = Lists.map(select.ordering().sorts(), SortItem::key);
        List<SortItem> sorts = Lists.map(select.ordering().sorts(), sort -> sort.withKey(page.of(sort.key()), false));
        List<Output> outputs = Lists.map(
                select.flat().outputs(),
                output -> sorted.contains(output.node()) && Trees.isCostly(output.node())
                        ? output.withNode(page.of(output.node()))
                        : output);
        SelectNode keys = DropUnusedJoins.from(
                select.selecting(page.nodes()).withExtras(StatementClauses.NONE),
                join -> join.type().isLeft());
        List<JoinNode> joins = new ArrayList<>(select.rows().joins());
        joins.add(
                1,
                JoinNode.of(
                        JoinNode.Type.INNER,
                        SourceNode.of(page.table()).withRows(faster.apply(Copies.of(keys)), null),
                        samePlace));
        return DropUnusedJoins.from(
                new SelectNode(
                        Rows.of(joins, Skipped.CONDITION),
                        select.flat().with(outputs),
                        false,
                        OrderAndLimit.NONE.withSorts(sorts),
                        select.extras()),
                join -> join.type().isLeft());
    }

    private boolean suits(SelectNode select) {
        if (!select.ordering().deep() || select.ordering().limit() == null || !Trees.isRowByRow(select)) {
            return false;
        }
        List<JoinNode> joins = select.rows().joins();
        List<Column> key = UniqueKeys.stored(select.mainTable());
        StoredTable table = joins.get(0).source().customization() == null ? facts.of(select.mainTable()) : null;
        List<Node> sorted = Lists.map(select.ordering().sorts(), SortItem::key);
        return table != null
                && !key.isEmpty()
                && table.isUnique(facts.namesOf(key))
                && key.stream()
                        .allMatch(column -> facts.isNeverNull(column)
                                && isComparedAsStored(column.type().kind()))
                && joins.stream().skip(1).allMatch(join -> isToOneRow(join) && !Trees.mayVary(join.on()))
                // A fragment may aggregate, or give several rows, without saying so.
                && select.flat().nodes().stream().noneMatch(node -> Nodes.contains(node, SqlText.class::isInstance))
                && select.flat().nodes().stream().anyMatch(node -> !key.contains(node) && !sorted.contains(node));
    }

    private static boolean isToOneRow(JoinNode join) {
        return join.source().query() == null
                && join.source().customization() == null
                && UniqueKeys.matchesAtMostOne(join);
    }

    private static boolean isComparedAsStored(Kind kind) {
        return !kind.isTime() && kind != Kind.DECIMAL;
    }
}
