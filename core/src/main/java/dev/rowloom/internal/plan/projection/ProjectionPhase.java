package dev.rowloom.internal.plan.projection;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.plan.support.Phase;
import dev.rowloom.internal.plan.support.PlanContext;

/**
 * Turns projections into columns. Afterwards each query is {@linkplain SelectNode#flat flat}: a list of outputs with the way to
 * read them and to tell which objects are null. Only the outermost query has lists, and no join is left that nothing uses.
 */
public final class ProjectionPhase {

    private ProjectionPhase() {}

    public static Phase of(PlanContext context) {
        Engine engine = context.engine();
        return new Phase()
                .then(new FlattenProjections(context.shape(), engine, context.facts()))
                .then(new PropagateNulls(engine))
                .then(new DropMarks())
                .then(new DropNeedlessGuards())
                .then(new HoistLists(engine))
                .then(new DropUnusedJoins());
    }
}
