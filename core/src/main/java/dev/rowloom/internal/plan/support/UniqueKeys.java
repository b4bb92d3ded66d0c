package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Combination;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out from the declarations what tells the rows of a flattened query apart. */
public final class UniqueKeys {

    private UniqueKeys() {}

    /** Returns a stored table's primary key, or nothing if it has none that is sure to be unique and sortable. */
    public static List<Column> stored(TableRef table) {
        List<Column> key = table.primaryKey();
        boolean usable = key.stream()
                .allMatch(column -> column.position() == Column.STORED
                        && !column.type().optional()
                        && column.type().kind() != Kind.JSON);
        return usable ? key : List.of();
    }

    /** Returns the expressions in which any two results differ, or null if there are none. */
    public static @Nullable List<Node> of(SelectNode query) {
        Combination combination = query.extras().combination();
        if (combination != null) {
            return combination.operator().keepsRepeats() ? null : query.flat().nodes();
        }
        if (query.distinct()) {
            return query.flat().nodes().stream()
                    .filter(node -> !(node instanceof NestedList))
                    .toList();
        }
        return Trees.isGrouped(query) ? query.rows().groupBy() : of(query.rows().joins());
    }

    /** Returns the keys of all the tables that can multiply rows, or null if one of them has none. */
    public static @Nullable List<Node> of(List<JoinNode> joins) {
        boolean hasFullJoin = joins.stream().anyMatch(join -> join.type() == JoinNode.Type.FULL);
        List<Node> key = new ArrayList<>();
        for (JoinNode join : joins) {
            if (!matchesAtMostOne(join)) {
                List<Column> own = of(join.source());
                // The unmatched rows of the two sides could have the same nulls for a key.
                if (own == null || (hasFullJoin && stored(join.table()).isEmpty())) {
                    return null;
                }
                key.addAll(own);
            }
        }
        return key;
    }

    public static boolean matchesAtMostOne(JoinNode join) {
        return (join.type() == JoinNode.Type.INNER || join.type().isLeft())
                && (join.table().isToOne() || isFixed(join, Operation.conjuncts(join.on()), Set.of(join.table())));
    }

    /** Tells whether there is one row at most for each row of the queries around these. */
    public static boolean isAtMostOne(Rows rows) {
        List<Node> always = new ArrayList<>(Operation.conjuncts(rows.where()));
        rows.joins().stream()
                .filter(join -> join.type() == JoinNode.Type.INNER)
                .forEach(join -> always.addAll(Operation.conjuncts(join.on())));
        Set<TableRef> open = new HashSet<>(rows.tables());
        for (int round = 0; round < rows.joins().size(); round++) {
            for (JoinNode join : rows.joins()) {
                boolean followsKnownRows = matchesAtMostOne(join)
                        && Trees.freeTables(join.on()).stream()
                                .noneMatch(table -> open.contains(table) && !table.equals(join.table()));
                if (followsKnownRows || isFixed(join, always, open)) {
                    open.remove(join.table());
                }
            }
        }
        return open.isEmpty();
    }

    /** Tells whether the conditions equate the whole key of a table with values that use no open table. */
    private static boolean isFixed(JoinNode join, List<Node> conditions, Set<TableRef> open) {
        List<Column> key = of(join.source());
        return key != null
                && key.stream()
                        .allMatch(column -> conditions.stream()
                                .map(test -> Trees.equatedWith(test, column))
                                .anyMatch(
                                        value -> value != null && Collections.disjoint(Trees.freeTables(value), open)));
    }

    private static @Nullable List<Column> of(SourceNode source) {
        TableRef table = source.table();
        SelectNode query = source.query();
        if (table.identity().origin() == TableRef.Origin.STORED) {
            return stored(table).isEmpty() ? null : stored(table);
        }
        if (!table.primaryKey().isEmpty()) {
            return table.primaryKey();
        }
        List<Node> inner = query == null ? null : of(query);
        if (query == null || inner == null || !query.flat().nodes().containsAll(inner)) {
            return null;
        }
        return Lists.map(inner, node -> {
            int position = query.flat().nodes().indexOf(node);
            return query.flat().outputs().get(position).in(table, position);
        });
    }
}
