package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SortItem;
import java.util.List;

/**
 * One key of a cursor's order, in the direction of the walk.
 *
 * @param sort with the place of nulls stated, unless the key has none
 * @param at the cursor's value, or {@link Skipped} for a null
 */
record SeekKey(SortItem sort, Node at) {

    boolean isNullable() {
        return sort.nulls() != SortItem.NullPlace.ENGINE;
    }

    boolean isAtNull() {
        return at == Skipped.CONDITION;
    }

    SeekKey withoutNulls() {
        return new SeekKey(sort.withNulls(SortItem.NullPlace.ENGINE), at);
    }

    Node isNull() {
        return Operation.test(Operator.IS_NULL, sort.key());
    }

    Node isNotNull() {
        return Operation.test(Operator.IS_NOT_NULL, sort.key());
    }

    /**
     * Tests that a row comes after the cursor. If the first key has no nulls, it is in the form that an index can seek.
     *
     * @param rowValues whether the engine seeks best by a comparison of rows
     */
    static Node beyond(List<SeekKey> keys, boolean inclusive, boolean rowValues) {
        if (keys.size() < 2 || keys.get(0).isNullable()) {
            return expanded(keys, inclusive);
        }
        SeekKey first = keys.get(0);
        if (rowValues && keys.stream().allMatch(key -> !key.isNullable() && key.descends() == first.descends())) {
            return Operation.test(
                    first.operator(inclusive),
                    Operation.row(Lists.map(keys, key -> key.sort.key())),
                    Operation.row(Lists.map(keys, SeekKey::at)));
        }
        return Operation.and(first.compared(true), expanded(keys, inclusive));
    }

    private static Node expanded(List<SeekKey> keys, boolean inclusive) {
        Node later = inclusive ? Operation.TRUE : Operation.FALSE;
        for (int i = keys.size() - 1; i >= 0; i--) {
            SeekKey key = keys.get(i);
            Node tie = key.isAtNull() ? key.isNull() : Operation.test(Operator.EQ, key.sort.key(), key.at);
            Node either = Operation.or(
                    key.after(), later.equals(Operation.FALSE) ? Skipped.CONDITION : Operation.and(tie, later));
            later = either == Skipped.CONDITION ? Operation.FALSE : either;
        }
        return later;
    }

    /** Tests that this key alone puts a row after the cursor, and is skipped if it never does. */
    private Node after() {
        boolean nullsLast = sort.nulls() == SortItem.NullPlace.LAST;
        if (isAtNull()) {
            return nullsLast ? Skipped.CONDITION : isNotNull();
        }
        return nullsLast ? Operation.or(compared(false), isNull()) : compared(false);
    }

    private Node compared(boolean orEqual) {
        return Operation.test(operator(orEqual), sort.key(), at);
    }

    private Operator operator(boolean orEqual) {
        if (descends()) {
            return orEqual ? Operator.LE : Operator.LT;
        }
        return orEqual ? Operator.GE : Operator.GT;
    }

    boolean descends() {
        return sort.direction() == SortItem.Direction.DESC;
    }
}
