package dev.rowloom.internal.plan.paging;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.plan.support.GroupedUses;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.type.Kind;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Refuses a column that has no one value in its group, for which MariaDB and SQLite would pick any row's. A column that
 * the keys determine becomes a key, since not every engine sees that.
 *
 * <pre>select id, name, count(*) .. group by id  ->  group by id, name</pre>
 */
final class CheckGrouping extends Rewriter {

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        Rows rows = select.rows();
        if (rows.groupBy().stream().anyMatch(key -> key.type().kind() == Kind.JSON)) {
            throw new QueryDefinitionException(
                    "JSON cannot be a group key, since engines differ on when two documents are equal. Group by a key.");
        }
        if (!Trees.isGrouped(select)) {
            return select;
        }
        Set<Column> determined = new LinkedHashSet<>();
        // A hook's own text may aggregate its columns, so hooks are left alone.
        SelectNode checked = select.withExtras(StatementClauses.NONE).rewriteAfterGrouping(new GroupedUses(rows) {
            @Override
            protected Node column(Column column, boolean aggregated) {
                if (aggregated) {
                    return column;
                }
                if (!isDetermined(column.table(), rows)) {
                    throw new QueryDefinitionException("The column " + column + " is neither grouped nor aggregated."
                            + " Add it, or its table's primary key, to groupBy(..), or use an aggregate such as min(..)."
                            + " A grouped subquery, such as a count(), must be the same instance wherever it is used."
                            + " A fragment that aggregates it must be made by aggregateFragmentWithType(..).");
                }
                if (column.type().kind() == Kind.JSON) {
                    return Operation.of(Operator.ANY_VALUE, column.type(), column);
                }
                determined.add(column);
                return column;
            }
        });
        return checked.withRows(checked.rows().andGroupBy(List.copyOf(determined)))
                .withExtras(select.extras());
    }

    private static boolean isDetermined(TableRef table, Rows rows) {
        JoinNode join = rows.joins().stream()
                .filter(each -> each.table().equals(table))
                .findFirst()
                .orElse(null);
        if (join == null) {
            return true; // of a query around this one
        }
        List<Column> key = join.table().primaryKey();
        if (!key.isEmpty() && rows.groupBy().containsAll(key)) {
            return true;
        }
        return table.isToOne()
                && UniqueKeys.matchesAtMostOne(join)
                && !rows.groupBy().isEmpty()
                && Trees.freeColumns(join.on()).stream()
                        .allMatch(used -> used.table().equals(table)
                                || rows.groupBy().contains(used)
                                || isDetermined(used.table(), rows));
    }
}
