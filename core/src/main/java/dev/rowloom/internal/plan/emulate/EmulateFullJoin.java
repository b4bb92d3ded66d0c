package dev.rowloom.internal.plan.emulate;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Decorrelation;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Exports;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.StatementClauses;
import java.util.List;
import java.util.Objects;

/**
 * Writes a full join as a derived table: the left join, followed by the joined table's rows that match nothing. The
 * rest of the query stays outside, so duplicates and aggregates are those of the real join.
 *
 * <pre>a full join b on c  ->  (select .. from a left join b on c
 *     union all select .. from b where not exists (select 1 from a where c)) both_sides</pre>
 */
final class EmulateFullJoin extends RepeatingRewriter {

    private final Engine engine;
    private final DerivedTables derived;

    EmulateFullJoin(Engine engine, DerivedTables derived) {
        this.engine = engine;
        this.derived = derived;
    }

    @Override
    public SelectNode select(SelectNode select) {
        List<JoinNode> joins = select.rows().joins();
        for (int i = 1; i < joins.size(); i++) {
            Rows earlier = Rows.of(joins.subList(0, i), Skipped.CONDITION);
            if (joins.get(i).type() == JoinNode.Type.FULL && !isNative(joins.get(i), earlier)) {
                SelectNode rest = select.withRows(select.rows().withJoins(joins.subList(i + 1, joins.size())));
                return select(emulate(earlier, joins.get(i), rest));
            }
        }
        return super.select(select);
    }

    private boolean isNative(JoinNode join, Rows earlier) {
        if (!engine.has(Trait.FULL_JOIN_NEEDS_EQUALITY)) {
            return !engine.has(Trait.NO_FULL_JOIN);
        }
        return Operation.conjuncts(join.on()).stream().anyMatch(test -> {
            Node own = Decorrelation.ownSide(test, Rows.from(join.source()));
            return own != null
                    && !Trees.isCostly(test)
                    // A choice can be folded to a constant, which leaves no equality between the sides.
                    && !Nodes.contains(
                            test,
                            part -> part instanceof Operation choice
                                    && choice.operator().nulls() != Operator.Nulls.STRICT)
                    && earlier.tables()
                            .containsAll(Trees.freeTables(Objects.requireNonNull(Trees.equatedWith(test, own))));
        });
    }

    private SelectNode emulate(Rows earlier, JoinNode join, SelectNode rest) {
        Rows matched = earlier.withJoins(Lists.append(earlier.joins(), join.withType(JoinNode.Type.LEFT)));
        Exports exports = new Exports("both_sides");
        SelectNode outer = rest.rewrite(exports.redirect(matched.tables()));

        Node hasMatch = DerivedTables.exists(earlier.andWhere(join.on()));
        SelectNode unmatched = DerivedTables.query(
                Rows.from(join.source()).andWhere(Operation.test(Operator.NOT, hasMatch)),
                Lists.map(
                        exports.nodes(),
                        node -> node instanceof Column column && earlier.declares(column.table())
                                ? Literal.NULL
                                : node));
        SelectNode both =
                DerivedTables.query(matched, exports.nodes()).withExtras(StatementClauses.unionAll(List.of(unmatched)));
        JoinNode first = JoinNode.from(derived.source(exports.table(), both, "a subquery that has a full join"));
        return outer.withRows(
                outer.rows().withJoins(Lists.concat(List.of(first), outer.rows().joins())));
    }
}
