package dev.rowloom.internal.plan.finish;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.plan.support.Phase;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.tree.RowLock;
import dev.rowloom.internal.tree.StatementNode;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Does what needs the whole, final tree. Afterwards set operations and WITH queries have their real form, locks and hints are in
 * place, and every table has a name of its own, so that the renderer decides nothing.
 */
public final class FinishPhase {

    private FinishPhase() {}

    public static Phase of(PlanContext context, @Nullable RowLock lock) {
        Engine engine = context.engine();
        return new Phase()
                .then(new CastToCommonTypes(engine))
                .then(new CombineArms(engine))
                .thenIf(engine.has(Trait.HAVING_NEEDS_SELECTED_AGGREGATE), SelectAnAggregate::new)
                .then(new LockEveryQuery(lock))
                .then(new CheckLock(engine))
                .then(new CheckJoinCount(engine))
                .then(new HintJsonSort(engine))
                .then(new DeclareWithQueries(engine))
                .then(new LiftLimits(engine, context.facts()))
                .then(new NameTables(engine));
    }

    /** Returns the SQL that a session needs before a finished statement. */
    public static List<String> setUpOf(StatementNode planned, PlanContext context) {
        return LiftLimits.metBy(planned, context.engine(), context.facts()).stream()
                .flatMap(limit -> Stream.ofNullable(context.engine().setUp(limit)))
                .toList();
    }
}
