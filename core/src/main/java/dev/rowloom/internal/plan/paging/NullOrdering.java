package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.List;

/**
 * Emulates {@code nulls first} and {@code nulls last} with a leading key, where the engine's own order is the other.
 *
 * <pre>order by city nulls last  ->  order by city is null, city</pre>
 */
final class NullOrdering extends Rewriter {

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        return select.withOrdering(
                select.ordering().withSorts(emulated(select.ordering().sorts())));
    }

    static List<SortItem> emulated(List<SortItem> given) {
        List<SortItem> sorts = new ArrayList<>();
        for (SortItem sort : given) {
            if (isAgainstEngine(sort)) {
                sorts.add(new SortItem(Operation.of(Operator.NULL_RANK, ValueType.INT, sort.key()), sort.direction()));
            }
            sorts.add(sort.withNulls(SortItem.NullPlace.ENGINE));
        }
        return sorts;
    }

    static boolean isAgainstEngine(SortItem sort) {
        return sort.nulls()
                == (sort.direction() == SortItem.Direction.DESC ? SortItem.NullPlace.FIRST : SortItem.NullPlace.LAST);
    }
}
