package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.plan.support.Phase;
import dev.rowloom.internal.plan.support.PlanContext;
import java.util.Objects;

/**
 * Settles orders, pages and groups. Afterwards a page's order is total, its cursor is a condition, each sort key is the expression
 * that the engine is to sort by, and a grouped query uses only what its keys determine.
 *
 * <p>A cursor holds a hash of its sort keys as {@link SeekCursor} finds them. A step that changes a key must come after that one,
 * or stored cursors stop opening.
 */
public final class PagingPhase {

    private PagingPhase() {}

    public static Phase of(PlanContext context) {
        Engine engine = context.engine();
        String collation = context.collation();
        SplitAtNulls splitAtNulls = new SplitAtNulls(context);
        return new Phase()
                .thenIf(collation != null, () -> new CollateInsensitive(engine, Objects.requireNonNull(collation)))
                .then(new CountRows())
                .then(new JoinForSort(context.facts()))
                .then(new AppendPageKey())
                .then(new RankEnums())
                .then(new ResolveSorts())
                .then(new CheckCursorKeys(engine, context.facts()))
                .then(new SeekCursor(engine, context.facts(), context.derived()))
                .then(new SettleTies())
                .then(new CheckSequences(engine))
                .then(new AdaptWindows(engine))
                .thenIf(!engine.has(Trait.JSON_WRAPS_IN_ARRAY), DropArrayGuards::new)
                .then(new CheckGrouping())
                .then(new PageKeysFirst(context.facts(), splitAtNulls::split))
                .then(splitAtNulls)
                .thenIf(engine.has(Trait.NO_NULL_ORDERING), NullOrdering::new)
                .then(new DistinctOrdering(engine, context.derived()));
    }
}
