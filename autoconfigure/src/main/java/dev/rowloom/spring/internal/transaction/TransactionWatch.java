package dev.rowloom.spring.internal.transaction;

import dev.rowloom.RowloomException;
import dev.rowloom.TransactionAbortedException;
import dev.rowloom.spi.TransactionCallbacks;
import dev.rowloom.spring.internal.observe.QueryStatistics;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.ResourceHolder;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Follows a transaction that Rowloom takes part in to its end. Spring keeps the connection bound while it runs the
 * callbacks around the commit, and what they write is neither checked nor committed unless this sees to it.
 */
public final class TransactionWatch implements TransactionSynchronization {

    private final ConnectionHolder holder;
    private final Queue<Runnable> checks = new ArrayDeque<>();
    private final TransactionCallbacks callbacks = new TransactionCallbacks();
    private final Map<String, Integer> runs = new HashMap<>();
    private final boolean own;
    private final boolean readOnly;
    private boolean sawEndBegin;
    private boolean committed;
    private @Nullable RuntimeException lateFailure;
    private @Nullable RuntimeException unplacedFailure;

    private TransactionWatch(ConnectionHolder holder, boolean own, boolean committed) {
        this.holder = holder;
        this.own = own;
        this.readOnly = own && TransactionSynchronizationManager.isCurrentTransactionReadOnly();
        this.committed = committed;
    }

    /** JPA turns auto-commit back on as soon as it has committed. */
    private static boolean isAutoCommitting(ConnectionHolder holder) {
        try {
            return holder.getConnection().getAutoCommit();
        } catch (SQLException broken) {
            return false; // the statement that follows reports it
        }
    }

    /** Returns the watch of a connection's transaction, or null if Spring takes no callbacks now. */
    static @Nullable TransactionWatch of(ConnectionHolder holder) {
        if (!TransactionSynchronizationManager.isSynchronizationActive()) {
            return null;
        }
        TransactionWatch watch = (TransactionWatch) TransactionSynchronizationManager.getResource(holder);
        if (watch != null) {
            return watch;
        }
        boolean committed = (DataSourceTransactions.isLentByJpa(holder) && isAutoCommitting(holder))
                || (isOnlyTransaction(holder) && RawAfterCommit.isRunning());
        return register(holder, !DataSourceTransactions.hasOtherThan(holder), committed);
    }

    /** Watches a transaction that has just begun, so that Spring's current callbacks are known to be its own. */
    static void begin(ConnectionHolder holder) {
        if (TransactionSynchronizationManager.isSynchronizationActive()
                && !TransactionSynchronizationManager.hasResource(holder)) {
            register(holder, true, false);
        }
    }

    private static TransactionWatch register(ConnectionHolder holder, boolean own, boolean committed) {
        TransactionWatch watch = new TransactionWatch(holder, own, committed);
        TransactionSynchronizationManager.bindResource(holder, watch);
        TransactionSynchronizationManager.registerSynchronization(watch);
        return watch;
    }

    /** Tells whether a connection's transaction has ended, and only its callbacks are still running. */
    static boolean isOver(ConnectionHolder holder) {
        if (TransactionEnds.hasEnded(holder)) {
            return true;
        }
        // A manager that is not a bean tells nothing.
        TransactionWatch watch = of(holder);
        // Spring turns synchronization off before the last callbacks, which include transactional event listeners.
        boolean ended = watch == null ? TransactionSynchronizationManager.isActualTransactionActive() : watch.committed;
        return ended && isOnlyTransaction(holder);
    }

    /** The connection's own manager is about to commit or roll back, so a check that failed late was for this end. */
    static void ending(ConnectionHolder holder) {
        if (TransactionSynchronizationManager.getResource(holder) instanceof TransactionWatch watch
                && watch.unplacedFailure != null) {
            watch.lateFailure = watch.unplacedFailure;
            watch.end(false);
        }
    }

    /** Otherwise what ends may be another resource's transaction, inside this connection's. */
    private static boolean isOnlyTransaction(ConnectionHolder holder) {
        return TransactionSynchronizationManager.getResourceMap().values().stream()
                .filter(resource -> resource instanceof ResourceHolder && !resource.equals(holder))
                .allMatch(resource -> resource.getClass().getName().startsWith("org.springframework.orm."));
    }

    void add(Runnable check) {
        checks.add(check);
    }

    void addCleanup(Runnable cleanup) {
        callbacks.addCleanup(cleanup);
    }

    void addHook(Runnable hook) {
        callbacks.addHook(() -> {
            try {
                hook.run();
            } finally {
                commitHook();
            }
        });
    }

    /** Counts a run of a statement, and returns how many it has had in this transaction, or 0 if that is not kept. */
    public int countRun(String name) {
        return runs.size() < QueryStatistics.MOST_NAMES || runs.containsKey(name)
                ? runs.merge(name, 1, Integer::sum)
                : 0;
    }

    /** If not, the callbacks that this gets may be those of another database's transaction. */
    boolean followsOwnTransaction() {
        return own;
    }

    boolean isReadOnly() {
        return readOnly;
    }

    @Override
    public void savepoint(Object savepoint) {
        callbacks.mark(savepoint);
    }

    @Override
    public void savepointRollback(Object savepoint) {
        callbacks.rollBackTo(savepoint);
    }

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public void beforeCommit(boolean isReadOnly) {
        callbacks.runCleanups();
        try {
            runChecks();
        } catch (UnexpectedRollbackException aborted) {
            // Spring takes this type to mean that the rollback is done, and would commit by restoring auto-commit.
            if (!isOnlyTransaction(holder)) {
                throw new TransactionAbortedException(aborted);
            }
            end(false);
            throw aborted;
        }
    }

    /** A later beforeCommit callback may have added a check. Spring would swallow what is thrown here. */
    @Override
    public void beforeCompletion() {
        sawEndBegin = true;
        callbacks.runCleanups();
        try {
            runChecks();
        } catch (RuntimeException aborted) {
            if (isOnlyTransaction(holder)) {
                lateFailure = aborted;
                end(false);
            } else {
                unplacedFailure = aborted;
            }
        }
    }

    @Override
    public void afterCommit() {
        committed = true;
        if (lateFailure != null) {
            throw lateFailure;
        }
        callbacks.runHooks();
    }

    @Override
    public void afterCompletion(int status) {
        TransactionSynchronizationManager.unbindResourceIfPossible(holder);
        callbacks.runCleanups();
        // A commit that fails leaves SQLite's transaction open, and the pool would hand it on.
        boolean commitFailed = status == STATUS_UNKNOWN;
        // A watch that began in an afterCommit callback has covered statements that came after the commit.
        boolean beganLate = status == STATUS_COMMITTED && !sawEndBegin;
        if ((commitFailed || beganLate) && (TransactionEnds.hasEnded(holder) || isOnlyTransaction(holder))) {
            boolean commit =
                    beganLate && checks.stream().allMatch(TransactionWatch::passes) && !holder.isRollbackOnly();
            end(commit);
            if (commit) {
                callbacks.runHooks();
            }
        }
    }

    private static boolean passes(Runnable check) {
        try {
            check.run();
            return true;
        } catch (RuntimeException aborted) {
            LogFactory.getLog(TransactionWatch.class).warn("What was written after a commit is rolled back", aborted);
            return false;
        }
    }

    /** What a hook writes with JdbcTemplate is on this connection, and nobody else would commit it. */
    private void commitHook() {
        try {
            finish(true);
        } catch (SQLException e) {
            end(false);
            throw new RowloomException(
                    "The transaction is committed, but what a hook of afterCommit(..) then wrote is not. See the cause.",
                    e);
        }
    }

    private void runChecks() {
        try {
            while (!checks.isEmpty()) {
                checks.remove().run();
            }
        } catch (RuntimeException aborted) {
            holder.setRollbackOnly(); // in case this is another resource's commit, inside this connection's transaction
            throw aborted;
        }
    }

    private void end(boolean commit) {
        try {
            finish(commit);
        } catch (SQLException e) {
            LogFactory.getLog(TransactionWatch.class).warn("Could not end what was left of a transaction", e);
        }
    }

    private void finish(boolean commit) throws SQLException {
        Connection connection = holder.getConnectionHandle() == null ? null : holder.getConnection();
        if (connection == null || connection.getAutoCommit()) {
            return;
        }
        if (commit) {
            connection.commit();
        } else {
            connection.rollback();
        }
    }
}
