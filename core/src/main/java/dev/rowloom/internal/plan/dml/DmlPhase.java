package dev.rowloom.internal.plan.dml;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.plan.support.Phase;
import dev.rowloom.internal.plan.support.PlanContext;

/**
 * Gives a write the form that its engine takes. Afterwards its joins and its conflict clause are in place, and its assignments and
 * subqueries see the rows as they were before it. In any statement, a scalar subquery with several rows is then an error.
 */
public final class DmlPhase {

    private DmlPhase() {}

    public static Phase of(PlanContext context) {
        Engine engine = context.engine();
        return new Phase()
                .then(new PlaceWriteJoins(engine))
                .thenIf(
                        engine.has(Trait.NO_SEMI_JOINS) || engine.has(Trait.UPDATE_JOIN),
                        () -> new SemiJoinsInWrites(context))
                .then(new PlanUpsert(engine, context.facts()))
                .thenIf(engine.has(Trait.SCALAR_TAKES_FIRST_ROW), () -> new SingleRowCheck(context.derived()))
                .then(new WrittenTableSnapshot(context))
                .thenIf(engine.has(Trait.UPDATE_FROM) && engine.has(Trait.VALUES_IN_UNION), JoinNewValues::new)
                .thenIf(engine.has(Trait.FEW_SEMI_JOINS), () -> new JoinLoneTable(context))
                .thenIf(
                        engine.has(Trait.ASSIGNS_IN_ORDER),
                        () -> new SimultaneousAssignment(engine, context.derived()));
    }
}
