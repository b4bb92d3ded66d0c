package dev.rowloom.internal.plan.relation;

import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.plan.projection.DropUnusedJoins;
import dev.rowloom.internal.plan.support.Copies;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Indexes;
import dev.rowloom.internal.plan.support.LinkOrder;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds each element of a short, limited list by a subquery of its own, where the engine has no lateral join and would rank
 * all of a parent's rows. The cost grows with the square of the limit, and not with the table.
 *
 * <pre>left join (0, 1, 2) place on place.n &lt; ? left join o on o.id = case place.n
 *     when 0 then (select id from o where o.c = c.id order by .. limit 1 offset 0) when 1 then .. end</pre>
 *
 * @param place gives the elements their order
 */
record NthRows(List<JoinNode> joins, Column place, Column key) {

    private static final int MOST_PARENTS_HAVE = 5;

    /** Returns null unless the engine needs this form, and an index has the list's order. */
    static @Nullable NthRows of(NestedList list, SelectNode query, Node gate, PlanContext context) {
        Engine engine = context.engine();
        Node limit = query.ordering().limit();
        List<Column> key = UniqueKeys.stored(query.mainTable());
        List<JoinNode> joins = query.rows().joins();
        if (list.few() == 0
                || !engine.has(Trait.NO_LATERAL)
                || engine.has(Trait.SEEKS_BY_SUBQUERY)
                || limit == null
                || query.ordering().offset() != null
                || key.size() != 1
                || !Trees.isRowByRow(query)
                || Trees.mayVary(query.rows().where())
                || joins.stream()
                        .anyMatch(join ->
                                join.source().query() != null || join.source().customization() != null)
                || !joins.stream()
                        .skip(1)
                        .allMatch(join -> join.type().isLeft()
                                && UniqueKeys.matchesAtMostOne(join)
                                && Trees.freeTables(join.on()).stream().allMatch(query.rows()::declares))) {
            return null;
        }
        Indexes indexes = new Indexes(context.facts());
        SelectNode keys = LinkOrder.of(
                new JoinLinks(engine).ofList(DropUnusedJoins.from(query.selecting(key), join -> true)), indexes);
        List<Column> prefix = indexes.prefixOfOrder(keys);
        StoredTable table = context.facts().of(query.mainTable());
        if (prefix == null
                || prefix.isEmpty()
                || table == null
                || !table.isUnique(context.facts().namesOf(key))
                || !context.facts().isNeverNull(key.get(0))
                || keys.rows().joins().stream().anyMatch(join -> join.source().query() != null)) {
            return null;
        }
        SourceNode places = DerivedTables.numbers(engine, "place", list.few());
        Column place = places.table().primaryKey().get(0);
        List<Node> choices = new ArrayList<>(List.of(place));
        for (int n = 0; n < list.few(); n++) {
            choices.add(Literal.of(n));
            choices.add(keyAt(n, keys));
        }
        Node worthAsking = list.few() <= MOST_PARENTS_HAVE
                ? Skipped.CONDITION
                : Operation.or(
                        Operation.test(Operator.LT, place, Literal.of(MOST_PARENTS_HAVE)),
                        Operation.test(Operator.IS_NOT_NULL, keyAt(MOST_PARENTS_HAVE, keys)));
        List<JoinNode> all = new ArrayList<>(List.of(
                JoinNode.of(
                        JoinNode.Type.LEFT,
                        places,
                        Operation.allOf(List.of(gate, Operation.test(Operator.LT, place, limit), worthAsking))),
                JoinNode.of(
                        JoinNode.Type.LEFT,
                        joins.get(0).source(),
                        Operation.test(
                                Operator.EQ,
                                key.get(0),
                                new Operation(
                                        Operator.CASE_ON, choices, key.get(0).type())))));
        Node found = Operation.test(Operator.IS_NOT_NULL, key.get(0));
        joins.stream()
                .skip(1)
                .forEach(join -> all.add(join.withType(JoinNode.Type.LEFT).withOn(Operation.and(found, join.on()))));
        return new NthRows(all, place, key.get(0));
    }

    /** Drops the places that have no element, but for one that keeps the parent. */
    Node isWanted() {
        return Operation.or(
                Operation.test(Operator.IS_NOT_NULL, key),
                Operation.test(
                        Operator.EQ,
                        Operation.of(Operator.COALESCE, ValueType.INT, place, Literal.of(0)),
                        Literal.of(0)));
    }

    private static Node keyAt(int place, SelectNode keys) {
        return Subquery.value(Copies.of(
                keys.withOrdering(new OrderAndLimit(keys.ordering().sorts(), Literal.ONE, Literal.of(place)))));
    }
}
