package dev.rowloom.internal.plan.finish;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Combination;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.RowLock;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.StatementNode;
import org.jspecify.annotations.Nullable;

/**
 * On MySQL a locking read sees the newest rows, but its subqueries still see the transaction's snapshot.
 *
 * <pre>where exists (select ..) for update  ->  where exists (select .. for share) for update</pre>
 */
final class LockEveryQuery extends Rewriter {
    private final @Nullable RowLock lock;

    /** @param lock that of the statement as it was built */
    LockEveryQuery(@Nullable RowLock lock) {
        this.lock = lock;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        if (lock == null || !lock.everyQuery()) {
            return statement;
        }
        StatementNode locked = super.statement(statement);
        return locked.withExtras(locked.extras().locking(lock));
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        StatementClauses extras = select.extras();
        Combination combination = extras.combination();
        // An arm of a set operation can have no lock of its own.
        return select.withExtras(
                combination == null
                        ? extras.locking(RowLock.pastSnapshot(true))
                        : extras.combining(combination.followedBy(Lists.map(
                                combination.followers(),
                                arm -> arm.withExtras(arm.extras().locking(null))))));
    }
}
