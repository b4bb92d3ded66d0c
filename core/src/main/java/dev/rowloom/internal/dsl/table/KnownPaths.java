package dev.rowloom.internal.dsl.table;

import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.reflect.FixedNames;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.table.Table;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The to-one targets of one table that have been made already, since making a table costs more than the rest of a query.
 * One is kept only if its name is a constant and its condition is just equal keys, and is used only if the caller's function gives the same again.
 */
final class KnownPaths {

    /** For each table that starts paths. Requests choose paths, and those of a self-reference have no end. */
    private static final int MOST_KEPT = 128;

    private record Path(
            String name,
            Relation.Cardinality cardinality,
            Supplier<?> factory,
            Table<?> target,
            @Nullable Path next) {}

    private final AtomicInteger kept;
    private volatile @Nullable Path first;

    KnownPaths(AtomicInteger kept) {
        this.kept = kept;
    }

    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // the very same factory has made it
    <U extends Table<U>> @Nullable U find(String name, Relation.Cardinality cardinality, Supplier<U> factory) {
        for (Path path = first; path != null; path = path.next) {
            if (path.factory == factory && path.cardinality == cardinality && path.name.equals(name)) {
                return (U) path.target;
            }
        }
        return null;
    }

    /** Keeps a target if there is room. If two threads race, one is made again later. */
    void keep(Relation relation, Supplier<?> factory, Table<?> target) {
        for (Path path = first; path != null; path = path.next) {
            if (path.name.equals(relation.name())) {
                return; // its factory is a new object on each call
            }
        }
        if (kept.get() < MOST_KEPT
                && FixedNames.areIn(target.getClass())
                && Unwrap.table(target).sign()) {
            kept.incrementAndGet();
            TableState.any(target).keepPathsIn(new KnownPaths(kept));
            first = new Path(relation.name(), relation.cardinality(), factory, target, first);
        }
    }

    /** Tells whether two conditions apply the same operators to the very same columns. */
    @SuppressWarnings("ReferenceEquality")
    static boolean same(Node known, Node given) {
        if (!(known instanceof Operation left && given instanceof Operation right)) {
            return known == given;
        }
        int size = left.operands().size();
        boolean same =
                left.operator() == right.operator() && size == right.operands().size();
        for (int i = 0; same && i < size; i++) {
            same = same(left.operands().get(i), right.operands().get(i));
        }
        return same;
    }
}
