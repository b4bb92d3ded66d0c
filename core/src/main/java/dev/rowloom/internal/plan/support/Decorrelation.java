package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Takes the correlation out of a query, if it is only equalities in {@code where}: their inner sides become keys of a
 * derived table, and the equalities move outside.
 */
public final class Decorrelation {

    private Decorrelation() {}

    /** Returns a query with the same results that reads a grouped or distinct one, or null if there is none. */
    public static @Nullable SelectNode of(SelectNode query) {
        Exports exports = new Exports("grouped");
        List<Node> inside = new ArrayList<>();
        List<Node> outside = new ArrayList<>();
        List<Node> keys = new ArrayList<>();
        for (Node test : Operation.conjuncts(query.rows().where())) {
            Node own = ownSide(test, query.rows());
            if (own != null) {
                keys.add(own);
                outside.add(Operation.test(
                        Operator.EQ, exports.of(own), Objects.requireNonNull(Trees.equatedWith(test, own))));
            } else if (Collections.disjoint(Trees.freeTables(test), query.rows().tables())) {
                outside.add(test);
            } else {
                inside.add(test);
            }
        }
        UnaryOperator<Node> export =
                node -> Nodes.containsAggregate(node) || usesOwnRows(node, query.rows()) ? exports.of(node) : node;
        Selection.Flat selection = query.flat()
                .with(Lists.map(query.flat().outputs(), output -> output.withNode(export.apply(output.node()))));
        List<SortItem> sorts =
                Lists.map(query.ordering().sorts(), sort -> sort.withKey(export.apply(sort.key()), false));
        Rows rows = query.rows().withWhere(Operation.allOf(inside));
        SelectNode inner = query.withRows(
                        rows.groupBy().isEmpty() ? rows : rows.andGroupBy(without(keys, rows.groupBy())))
                .withOrdering(OrderAndLimit.NONE)
                .selecting(exports.nodes());
        if (Trees.isCorrelated(inner) || (rows.groupBy().isEmpty() && Trees.isGrouped(query))) {
            return null;
        }
        Rows joined = Rows.from(SourceNode.of(exports.table()).withRows(inner, null));
        return new SelectNode(joined.andWhere(Operation.allOf(outside)), selection)
                .withOrdering(query.ordering().withSorts(sorts));
    }

    /** Returns the side of an equality that uses only the query's tables, if the other uses only outer ones. */
    public static @Nullable Node ownSide(Node test, Rows rows) {
        if (test instanceof Operation equality && equality.operator() == Operator.EQ) {
            for (Node side : equality.operands()) {
                Set<TableRef> other = Trees.freeTables(Objects.requireNonNull(Trees.equatedWith(test, side)));
                if (usesOwnRows(side, rows)
                        && rows.tables().containsAll(Trees.freeTables(side))
                        && !other.isEmpty()
                        && Collections.disjoint(other, rows.tables())) {
                    return side;
                }
            }
        }
        return null;
    }

    private static boolean usesOwnRows(Node node, Rows rows) {
        return !Collections.disjoint(Trees.freeTables(node), rows.tables());
    }

    private static List<Node> without(List<Node> keys, List<Node> present) {
        return keys.stream().distinct().filter(key -> !present.contains(key)).toList();
    }
}
