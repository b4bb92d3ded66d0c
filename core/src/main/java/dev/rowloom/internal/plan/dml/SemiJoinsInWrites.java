package dev.rowloom.internal.plan.dml;

import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.plan.support.SemiJoins;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.WriteNode;

/**
 * Lets an update or a delete start from the rows that its {@code exists} asks for, where the engine would test, and lock, each
 * row of the written table.
 *
 * <pre>where exists (select 1 from c where c.id = o.c and c.email = ?)  ->  where o.c in (select c.id from c where c.email = ?)</pre>
 */
final class SemiJoinsInWrites extends Rewriter {

    private final SemiJoins semiJoins;

    SemiJoinsInWrites(PlanContext context) {
        this.semiJoins = new SemiJoins(context);
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        return statement instanceof WriteNode write && !UniqueKeys.isAtMostOne(Rows.of(write.joins(), write.where()))
                ? write.withWhere(semiJoins.whereOf(Rows.of(write.joins(), write.where()), true))
                : statement;
    }
}
