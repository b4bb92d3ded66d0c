package dev.rowloom.spring.internal.transaction;

import dev.rowloom.internal.jdbc.CommitHooks;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** The hooks and cleanups of one transaction, by the savepoint that they came after. */
final class TransactionCallbacks {

    private record Mark(int hooks, int cleanups) {}

    /** A savepoint that was not seen was set before there was any callback. */
    private static final Mark START = new Mark(0, 0);

    private final List<Runnable> hooks = new ArrayList<>();
    private final List<Runnable> cleanups = new ArrayList<>();
    private final IdentityHashMap<Object, Mark> marks = new IdentityHashMap<>();

    void addHook(Runnable hook) {
        hooks.add(hook);
    }

    void addCleanup(Runnable cleanup) {
        cleanups.add(cleanup);
    }

    void mark(Object savepoint) {
        marks.put(savepoint, new Mark(hooks.size(), cleanups.size()));
    }

    void rollBackTo(Object savepoint) {
        Mark mark = marks.getOrDefault(savepoint, START);
        takeFrom(mark.hooks, hooks);
        takeFrom(mark.cleanups, cleanups).forEach(Runnable::run);
    }

    void cleanUp() {
        takeFrom(0, cleanups).forEach(Runnable::run);
    }

    void runHooks(Runnable afterEach) {
        CommitHooks.run(takeFrom(0, hooks), afterEach);
    }

    private static List<Runnable> takeFrom(int index, List<Runnable> callbacks) {
        List<Runnable> tail = callbacks.subList(Math.min(index, callbacks.size()), callbacks.size());
        List<Runnable> taken = List.copyOf(tail);
        tail.clear();
        return taken;
    }
}
