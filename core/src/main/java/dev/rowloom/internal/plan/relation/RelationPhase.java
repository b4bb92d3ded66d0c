package dev.rowloom.internal.plan.relation;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.plan.support.Phase;
import dev.rowloom.internal.plan.support.PlanContext;

/**
 * Turns lists, link tables and limits for each parent into joins and subqueries. Afterwards the tree has only what standard SQL
 * has, lateral joins among it.
 */
public final class RelationPhase {

    private RelationPhase() {}

    public static Phase of(PlanContext context) {
        Engine engine = context.engine();
        return new Phase()
                .then(new ExpandLists(context))
                .then(new JoinLinks(engine))
                .then(new LimitRelations(engine));
    }
}
