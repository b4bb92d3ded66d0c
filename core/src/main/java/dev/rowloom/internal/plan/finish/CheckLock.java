package dev.rowloom.internal.plan.finish;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.plan.support.RawClauses;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.RowLock;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementNode;

/** Refuses a lock that the engine lacks, or that would not be on the stored rows of the query's first table. */
final class CheckLock extends Rewriter {

    private final Engine engine;

    CheckLock(Engine engine) {
        this.engine = engine;
    }

    @Override
    public SelectNode select(SelectNode select) {
        SourceNode first = select.rows().joins().get(0).source();
        if (first.query() != null && first.table().query() == null && RawClauses.lock(select)) {
            throw new UnsupportedFeatureException(engine.dialect()
                    + " runs this query through a derived table, whose rows the raw lock after it would not reach."
                    + " Lock the keys with forUpdate() first, and then read.");
        }
        return super.select(select);
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        super.statement(statement);
        RowLock lock = statement.extras().lock();
        if (lock == null || lock.everyQuery() || !(statement instanceof SelectNode select)) {
            return statement;
        }
        if (engine.lockClause(lock.shared()) == null) {
            throw new UnsupportedFeatureException(
                    engine.dialect() + " cannot run " + (lock.shared() ? "forShare()" : "forUpdate()")
                            + (engine.lockClause(false) == null
                                    ? ", since it has no such lock on rows. Update the rows first, or check a version with expectingRows(1)."
                                    : ". Use forUpdate()."));
        }
        if (select.distinct()
                || Trees.isGrouped(select)
                || Trees.hasWindow(select)
                || select.rows().hasRightOrFullJoin()
                || select.rows().joins().get(0).source().query() != null) {
            throw new QueryDefinitionException(
                    "A lock needs results that are rows of a stored table, so no grouping, distinct(), window, set operation,"
                            + " subquery as the first table, right or full join, or limit beside a list. Lock the keys first, and then read.");
        }
        if (engine.has(Trait.NO_LOCK_WITH_LIMIT)
                && (select.ordering().limit() != null || select.ordering().offset() != null)) {
            throw new UnsupportedFeatureException(
                    engine.dialect()
                            + " cannot run forUpdate() with a limit or an offset. Read the keys first, and then lock those rows.");
        }
        if (lock.ifLocked() == RowLock.IfLocked.SKIP
                && select.rows().joins().size() > 1
                && engine.has(Trait.LOCKS_EVERY_TABLE)) {
            throw new UnsupportedFeatureException(engine.dialect()
                    + " cannot run skipLocked() beside a join, since it would also skip the joined rows that are locked."
                    + " Lock the keys first, and then read.");
        }
        return statement;
    }
}
