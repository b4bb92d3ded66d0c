package dev.rowloom.internal.plan.relation;

import dev.rowloom.internal.plan.support.Copies;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.ReplaceColumns;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.ValueType;
import java.util.List;

/**
 * Tests that a row is within a limit and an offset by counting the rows before it. The time grows with the square of a
 * parent's rows, so this is only for an engine that has no correlated subquery with a limit. Nulls sort lowest there.
 */
final class RankByCount {

    private RankByCount() {}

    /** @param standIn the table of the query whose key is compared with that of the tested row */
    static Node test(List<Node> key, SelectNode paged, TableRef standIn) {
        SelectNode others = Copies.of(paged);
        List<SortItem> sorts = paged.ordering().sorts();
        Node notAfter = Operation.TRUE;
        for (int i = sorts.size() - 1; i >= 0; i--) {
            Node own = sorts.get(i).key();
            Node other = others.ordering().sorts().get(i).key();
            Node before = sorts.get(i).direction() == SortItem.Direction.DESC ? lower(own, other) : lower(other, own);
            notAfter = Operation.or(before, Operation.and(Operation.test(Operator.IS, other, own), notAfter));
        }
        Node rank = Subquery.value(DerivedTables.query(
                others.rows().andWhere(notAfter), List.of(Operation.of(Operator.COUNT_ALL, ValueType.BIGINT))));

        Rows same = paged.rows()
                .andWhere(Operation.pairwise(Operator.EQ, UniqueKeys.stored(standIn), key))
                .andWhere(Trees.isWithin(rank, paged.ordering()));
        Node ranked = DerivedTables.exists(same);
        return key.get(0) instanceof Column column && column.position() == Column.STORED
                ? Operation.and(candidates(column.table(), paged.rows(), standIn), ranked)
                : ranked;
    }

    /** Repeats what the query asks of its own table, so that an index finds the rows to test. */
    private static Node candidates(TableRef table, Rows rows, TableRef standIn) {
        return Operation.allOf(Operation.conjuncts(rows.where()).stream()
                .filter(test -> KeyPairs.equated(test, standIn) != null
                        && Trees.freeTables(test).stream()
                                .allMatch(used -> used.equals(standIn) || !rows.declares(used)))
                .map(new ReplaceColumns(List.of(standIn), column -> column.of(table))::node)
                .toList());
    }

    private static Node lower(Node left, Node right) {
        return Operation.or(
                Operation.test(Operator.LT, left, right),
                Operation.and(Operation.test(Operator.IS_NULL, left), Operation.test(Operator.IS_NOT_NULL, right)));
    }
}
