package dev.rowloom.internal.plan.check;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.FunctionOrder;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Over;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Kind;

/** Refuses a window function where SQL has not computed it yet, and a window that engines would read differently. */
final class CheckWindows extends Rewriter {

    @Override
    public SelectNode select(SelectNode select) {
        Rows rows = select.rows();
        rows.joins().forEach(join -> requireNone(join.on(), "on(..)"));
        requireNone(rows.where(), "where(..)");
        rows.groupBy().forEach(key -> requireNone(key, "groupBy(..)"));
        requireNone(rows.having(), "having(..)");
        return super.select(select);
    }

    @Override
    public WriteNode write(WriteNode write) {
        requireNone(write.where(), "where(..)");
        write.valueSets().forEach(row -> row.forEach(value -> requireNone(value, "set(..)")));
        return super.write(write);
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Over over) {
            over.inputs().forEach(input -> requireNone(input, "another window function"));
            over.partition().forEach(CheckWindows::requireKey);
        } else if (node instanceof FunctionOrder order) {
            order.sorts().forEach(sort -> requireKey(sort.key()));
        } else if (Nodes.isAggregate(node)) {
            requireNone(node, "an aggregate");
        }
        return super.node(node);
    }

    private static void requireKey(Node key) {
        if (key.type().kind() == Kind.JSON) {
            throw new QueryDefinitionException("JSON cannot order or partition rows, since engines compare it"
                    + " differently. Use a value from extract(path, type).");
        }
        // MySQL would take a number for a position.
        if (Trees.isBareValue(Marked.unwrap(key))) {
            throw new QueryDefinitionException(
                    "A bound value is the same in every row, so it cannot order or partition them. Leave it out.");
        }
    }

    private static void requireNone(Node node, String place) {
        if (Nodes.contains(node, Over.class::isInstance)) {
            throw new QueryDefinitionException("A window function cannot stand in " + place
                    + ", since SQL computes it later. Select it in a subquery, make that a table with asTable(..),"
                    + " and use the table's column.");
        }
    }
}
