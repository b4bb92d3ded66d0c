package dev.rowloom.spi;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;

/**
 * What waits for the end of one transaction. A {@link ConnectionProvider} keeps one for each, adds what it is given, and
 * calls {@link #runCleanups} and {@link #runChecks} before the commit and {@link #runHooks} after it. Each callback runs
 * once. It belongs to the transaction's thread.
 */
public final class TransactionCallbacks {

    private record Mark(int hooks, int cleanups) {}

    /** A savepoint that was not seen was set before there was any callback. */
    private static final Mark START = new Mark(0, 0);

    private final List<Runnable> checks = new ArrayList<>();
    private final List<Runnable> cleanups = new ArrayList<>();
    private final List<Runnable> hooks = new ArrayList<>();
    private final IdentityHashMap<Object, Mark> marks = new IdentityHashMap<>(2);

    /** Starts with no callback. */
    public TransactionCallbacks() {}

    /** Adds what {@link ConnectionProvider#beforeCommit} is given. */
    public void addCheck(Runnable check) {
        checks.add(check);
    }

    /** Adds what {@link ConnectionProvider#beforeEnd} is given. */
    public void addCleanup(Runnable cleanup) {
        cleanups.add(cleanup);
    }

    /** Adds what {@link ConnectionProvider#afterCommit} is given. */
    public void addHook(Runnable hook) {
        hooks.add(hook);
    }

    /** Notes a savepoint that has just been set. Any object can stand for it. */
    public void mark(Object savepoint) {
        marks.put(savepoint, new Mark(hooks.size(), cleanups.size()));
    }

    /** Drops the hooks that were added after a savepoint, and runs the cleanups that were. Checks stay. */
    public void rollBackTo(Object savepoint) {
        Mark mark = marks.getOrDefault(savepoint, START);
        takeFrom(mark.hooks, hooks);
        takeFrom(mark.cleanups, cleanups).forEach(Runnable::run);
    }

    /** Runs the cleanups, as is due before a commit and before a rollback. */
    public void runCleanups() {
        takeFrom(0, cleanups).forEach(Runnable::run);
    }

    /** Runs the checks. If one throws, the transaction must roll back. */
    public void runChecks() {
        takeFrom(0, checks).forEach(Runnable::run);
    }

    /** Runs every hook, even after one has thrown, and then throws the first failure. */
    public void runHooks() {
        Iterator<Runnable> rest = takeFrom(0, hooks).iterator();
        try {
            while (rest.hasNext()) {
                rest.next().run();
            }
        } catch (Throwable first) {
            while (rest.hasNext()) {
                try {
                    rest.next().run();
                } catch (Throwable later) {
                    if (!later.equals(first)) {
                        first.addSuppressed(later);
                    }
                }
            }
            throw first;
        }
    }

    private static List<Runnable> takeFrom(int index, List<Runnable> callbacks) {
        List<Runnable> tail = callbacks.subList(Math.min(index, callbacks.size()), callbacks.size());
        List<Runnable> taken = List.copyOf(tail);
        tail.clear();
        return taken;
    }
}
