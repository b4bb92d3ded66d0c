package dev.rowloom.internal.plan;

import dev.rowloom.internal.dialect.Engine;

/**
 * Steers round the bugs of engines' optimizers. Afterwards the statement means the same, in a form that none of them is known to
 * get wrong.
 */
public final class WorkaroundPhase {

    private WorkaroundPhase() {}

    public static Phase of(PlanContext context) {
        Engine engine = context.engine();
        return new Phase()
.then(new WindowsFirst(engine, context.derived()))
.then(new RespellQueries(engine, context.derived()))
.then(new RespellOperations(engine))
.thenIf(GuardDerivedTables.isNeededBy(engine), () -> new GuardDerivedTables(engine));
    }
}
