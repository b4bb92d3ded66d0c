package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.catalog.StoredType;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.Labels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the indexes of the catalog can do for a query. With no catalog they can do nothing, and no SQL changes for them. */
public record Indexes(SchemaFacts facts) {

    public boolean has(Column column) {
        StoredTable table = facts.of(column.table());
        StoredColumn stored = facts.of(column);
        return table != null && stored != null && table.isInIndex(stored.name());
    }

    /**
     * Finds an index that has some columns of one table in this order, after columns that the conditions of a query fix.
     * Returns those, as many as there can be, or null if there is no such index. The primary key counts as the end of each.
     */
    public @Nullable List<Column> prefixBefore(List<Column> wanted, Rows rows) {
        StoredTable table = facts.of(wanted.get(0).table());
        List<String> names = facts.namesOf(wanted);
        if (table == null || names.size() < wanted.size()) {
            return null;
        }
        Map<String, Column> fixed = new HashMap<>();
        for (Column column : fixedColumns(wanted.get(0).table(), rows)) {
            facts.namesOf(List.of(column)).forEach(name -> fixed.put(name, column));
        }
        List<Column> best = null;
        for (StoredTable.Index index : table.indexes()) {
            List<String> all = Lists.concat(index.columns(), table.primaryKey()).stream()
                    .distinct()
                    .toList();
            int start = Collections.indexOfSubList(all, names);
            if (start >= 0
                    && !index.partial()
                    && fixed.keySet().containsAll(all.subList(0, start))
                    && (best == null || start > best.size())) {
                best = Lists.map(all.subList(0, start), name -> Objects.requireNonNull(fixed.get(name)));
            }
        }
        return best;
    }

    /** Returns what {@link #prefixBefore} does for the whole order of a query, which must go one way through its first table. */
    public @Nullable List<Column> prefixOfOrder(SelectNode query) {
        List<SortItem> sorts = query.ordering().sorts();
        boolean plain = !sorts.isEmpty()
                && sorts.stream()
                        .allMatch(sort -> sort.key() instanceof Column column
                                && column.table().equals(query.mainTable())
                                && sort.nulls() == SortItem.NullPlace.ENGINE
                                && sort.descends() == sorts.get(0).descends());
        return plain ? prefixBefore(Lists.map(sorts, sort -> (Column) sort.key()), query.rows()) : null;
    }

    /** Returns the columns of a table that {@code where} equates with something that is the same in all rows. */
    public static List<Column> fixedColumns(TableRef table, Rows rows) {
        List<Column> fixed = new ArrayList<>();
        for (Node test : Operation.conjuncts(rows.where())) {
            Column column = KeyPairs.equated(test, table);
            if (column != null && isSameInAllRows(Objects.requireNonNull(Trees.equatedWith(test, column)), rows)) {
                fixed.add(column);
            }
        }
        return fixed;
    }

    static boolean isSameInAllRows(Node value, Rows rows) {
        return Collections.disjoint(Trees.freeTables(value), rows.tables()) && !Trees.mayVary(value);
    }

    /** Tells whether a column is the engine's own enum, with the labels of its declared type in their order. */
    public boolean isStoredInOrder(Column column) {
        Labels labels = column.type().labels();
        StoredColumn stored = labels == null ? null : facts.of(column);
        return labels != null
                && stored != null
                && stored.type() instanceof StoredType.Enumeration own
                && own.labels().equals(labels.texts());
    }
}
