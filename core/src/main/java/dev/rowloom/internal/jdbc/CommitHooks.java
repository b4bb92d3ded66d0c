package dev.rowloom.internal.jdbc;

import java.util.List;

/** Runs what waits for a commit, in Rowloom's own transactions and in Spring's. */
public final class CommitHooks {

    private CommitHooks() {}

    /** Runs every hook, even after one has thrown, and then throws the first failure. */
    public static void run(List<Runnable> hooks, Runnable afterEach) {
        RuntimeException first = null;
        for (Runnable hook : hooks) {
            try {
                hook.run();
            } catch (RuntimeException e) {
                if (first == null) {
                    first = e;
                } else {
                    first.addSuppressed(e);
                }
            }
            afterEach.run();
        }
        if (first != null) {
            throw first;
        }
    }
}
