package dev.rowloom.internal.plan.projection;

import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.TableRef;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an inner object cannot exist without, by the rules that {@code Projection} documents. One that needs nothing is
 * null only if all its fields are.
 *
 * @param marked the places of the values that are marked as required in it
 * @param row the table whose row it stands for
 * @param joined the places of the values that each tell whether its outer joins matched
 * @param joins those joins. If no value tells of them, they need a test of their own
 */
record ObjectNeeds(List<Integer> marked, @Nullable TableRef row, List<Integer> joined, Set<Object> joins) {
    /**
     * @param values those of the object's own fields, without those of its inner objects
     * @param matched the outer joins that have a row whenever the object around it exists
     */
    static ObjectNeeds of(List<Output> values, @Nullable TableRef rowOf, Set<Object> matched, MatchTests matches) {
        List<Integer> marked = places(values, value -> Marked.isRequiredInOptionalObject(value.node()));
        TableRef row = rowOf == null ? singleRelation(values) : rowOf;
        Set<Object> joins = row == null && marked.isEmpty() ? sharedJoins(values, matched) : Set.of();
        List<Integer> joined = joins.isEmpty()
                ? List.of()
                : places(values, value -> value.nullness().level() == Nullness.Level.WHEN_UNMATCHED);
        return new ObjectNeeds(
                marked,
                row,
                joined.stream()
                        .filter(place -> matches.isSure(values.get(place).node()))
                        .toList(),
                joined.isEmpty() ? Set.of() : joins);
    }

    /** Returns the joins that none of its values is sure to tell of. */
    Set<Object> untoldJoins() {
        return joined.isEmpty() ? joins : Set.of();
    }

    /** Returns the outer joins that all the values come from, or none if they differ. */
    private static Set<Object> sharedJoins(List<Output> values, Set<Object> matched) {
        Set<Set<Object>> origins = new HashSet<>();
        for (Output value : values) {
            Set<Object> open = new HashSet<>(value.nullness().joins());
            open.removeAll(matched);
            origins.add(open);
        }
        return origins.size() == 1 ? origins.iterator().next() : Set.of();
    }

    private static @Nullable TableRef singleRelation(List<Output> values) {
        Set<TableRef> tables = new HashSet<>();
        for (Output value : values) {
            if (Nodes.containsAggregate(value.node())) {
                return null;
            }
            Trees.freeColumns(value.node()).forEach(used -> tables.add(used.table()));
        }
        return tables.size() == 1
                ? tables.stream().filter(TableRef::isToOne).findFirst().orElse(null)
                : null;
    }

    private static List<Integer> places(List<Output> values, Predicate<Output> test) {
        return IntStream.range(0, values.size())
                .filter(place -> test.test(values.get(place)))
                .boxed()
                .toList();
    }
}
