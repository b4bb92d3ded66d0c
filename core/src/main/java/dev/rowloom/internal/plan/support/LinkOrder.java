package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.type.ValueType;
import java.util.stream.Stream;

/**
 * Sorts the targets of a link table by the link's own column, which its index has in order.
 *
 * <pre>from link join tag on tag.id = link.tag order by tag.id  ->  order by link.tag</pre>
 */
public final class LinkOrder {

    private LinkOrder() {}

    public static SelectNode of(SelectNode query, Indexes indexes) {
        if (query.rows().joins().size() == 1 || !Trees.isRowByRow(query)) {
            return query;
        }
        SelectNode byLink = query.withOrdering(query.ordering()
                .withSorts(Lists.map(query.ordering().sorts(), sort -> byLink(sort, query, indexes.facts()))));
        return !byLink.ordering().equals(query.ordering()) && indexes.prefixOfOrder(byLink) != null ? byLink : query;
    }

    /** Equal texts can still sort apart, in another collation. */
    private static SortItem byLink(SortItem sort, SelectNode query, SchemaFacts facts) {
        return query.rows().joins().stream()
                .filter(join -> join.type() == JoinNode.Type.INNER
                        && sort.key().type().kind().isInteger())
                .flatMap(join -> Operation.conjuncts(join.on()).stream())
                .flatMap(test -> Stream.ofNullable(Trees.equatedWith(test, sort.key())))
                .filter(other -> other instanceof Column column
                        && column.table().equals(query.mainTable())
                        && isInteger(column, facts))
                .findFirst()
                .map(link -> sort.withKey(link, false))
                .orElse(sort);
    }

    private static boolean isInteger(Column column, SchemaFacts facts) {
        StoredColumn stored = facts.of(column);
        return stored != null && stored.type().fits(ValueType.BIGINT);
    }
}
