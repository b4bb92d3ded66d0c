package dev.rowloom.internal.plan.check;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.WriteNode;
import java.util.List;

/** Refuses an aggregate where it cannot stand, or where engines would disagree on which rows it aggregates. */
final class CheckAggregates extends Rewriter {

    @Override
    public SelectNode select(SelectNode select) {
        Rows rows = select.rows();
        rows.joins().forEach(join -> requireNone(join.on(), "on"));
        requireNone(rows.where(), "where");
        rows.groupBy().forEach(key -> requireNone(key, "groupBy"));
        List<Node> selected = Lists.map(SelectedField.of(select.selection()), SelectedField::node);
        List<Node> sorted = Lists.map(select.ordering().sorts(), SortItem::key);
        if (!Trees.isGrouped(select, selected) && sorted.stream().anyMatch(Nodes::containsAggregate)) {
            throw new QueryDefinitionException("It is ordered by an aggregate, but has no groups. Add groupBy(..).");
        }
        for (Node node : Lists.append(Lists.concat(selected, sorted), rows.having())) {
            if (Nodes.contains(node, CheckAggregates::isNested)) {
                throw new QueryDefinitionException(
                        "An aggregate cannot hold another. Compute the inner one in a subquery, and select from that with asTable(..).");
            }
            if (Nodes.contains(node, inner -> isOfOuterRows(inner, rows))) {
                throw new QueryDefinitionException(
                        "An aggregate in a subquery uses only columns of the query around it, so engines differ on"
                                + " which rows it takes. Use a column of the subquery's own tables, or move the aggregate out.");
            }
        }
        return super.select(select);
    }

    @Override
    public WriteNode write(WriteNode write) {
        requireNone(write.where(), "where");
        write.valueSets().forEach(row -> row.forEach(value -> requireNone(value, "set")));
        return super.write(write);
    }

    private static boolean isNested(Node node) {
        return Nodes.isAggregate(node)
                && node instanceof Operation aggregate
                && aggregate.operands().stream().anyMatch(Nodes::containsAggregate);
    }

    private static boolean isOfOuterRows(Node node, Rows rows) {
        List<Column> columns = Nodes.isAggregate(node) ? Trees.freeColumns(node) : List.of();
        return !columns.isEmpty() && columns.stream().noneMatch(column -> rows.declares(column.table()));
    }

    private static void requireNone(Node node, String clause) {
        if (Nodes.containsAggregate(node)) {
            throw new QueryDefinitionException("An aggregate cannot stand in " + clause
                    + "(..). Filter groups with having(..), or use a subquery.");
        }
    }
}
