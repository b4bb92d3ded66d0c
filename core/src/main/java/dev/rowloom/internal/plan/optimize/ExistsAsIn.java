package dev.rowloom.internal.plan.optimize;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.SemiJoins;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import java.util.stream.Stream;

/**
 * Lets a query start from the few rows that an {@code exists} asks for, where the engine would test each row of its own table.
 *
 * <pre>exists (.. o.c = c.id and exists (.. l.o = o.id and l.p = ?))  ->  c.id in (select o.c .. o.id in (select l.o .. l.p = ?))</pre>
 */
final class ExistsAsIn extends RepeatingRewriter {

    private final Engine engine;
    private final SemiJoins semiJoins;

    ExistsAsIn(PlanContext context) {
        this.engine = context.engine();
        this.semiJoins = new SemiJoins(context);
    }

    /** From the outside in, since a subquery that stays correlated has few rows already. */
    @Override
    public SelectNode select(SelectNode select) {
        Rows rows = select.rows();
        boolean needed = engine.has(Trait.NO_SEMI_JOINS)
                || existsIn(rows)
                        .anyMatch(test -> existsIn(SemiJoins.queryOf(test).rows())
                                .findAny()
                                .isPresent());
        return super.select(
                needed && !Trees.isCorrelated(select)
                        ? select.withRows(rows.withWhere(
                                semiJoins.whereOf(rows, select.ordering().limit() == null)))
                        : select);
    }

    private static Stream<Node> existsIn(Rows rows) {
        return Operation.conjuncts(rows.where()).stream().filter(SemiJoins::isExists);
    }
}
