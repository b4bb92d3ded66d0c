package dev.rowloom.internal.plan;

import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Sort;
import dev.rowloom.internal.tree.ValueType;
import java.util.ArrayList;
import java.util.List;

/** Emulates {@code nulls first} and {@code nulls last} with a leading key, where the engine's own order is the other. */
final class NullOrdering extends Rewriter {

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        return select.withOrdering(
                select.ordering().withSorts(emulated(select.ordering().sorts())));
    }

    static List<Sort> emulated(List<Sort> given) {
        List<Sort> sorts = new ArrayList<>();
        for (Sort sort : given) {
            if (isAgainstEngine(sort)) {
                sorts.add(new Sort(Operation.of(Operator.NULL_RANK, ValueType.INT, sort.key()), sort.direction()));
            }
            sorts.add(sort.withNulls(Sort.NullPlace.ENGINE));
        }
        return sorts;
    }

    static boolean isAgainstEngine(Sort sort) {
        return sort.nulls() == (sort.direction() == Sort.Direction.DESC ? Sort.NullPlace.FIRST : Sort.NullPlace.LAST);
    }
}
