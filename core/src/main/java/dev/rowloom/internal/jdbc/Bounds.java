package dev.rowloom.internal.jdbc;

import dev.rowloom.internal.read.RequestBudget;
import dev.rowloom.internal.read.Results;
import org.jspecify.annotations.Nullable;

/**
 * How much one execution may read, and how long it may take.
 *
 * @param results how many results are wanted
 * @param rows how many rows they may take, with their lists
 * @param seconds a limit beside those of the connection and the transaction, or 0
 * @param budget that of the request which it serves, if any
 */
public record Bounds(
        int results, long rows, int seconds, @Nullable RequestBudget budget, Fetch fetch) {

    public static final Bounds NONE = first(Integer.MAX_VALUE);

    /** How the driver gets the rows. */
    public enum Fetch {
        AT_ONCE,
        /** At once, in the hope that they are few. If they pass the bound, the results are {@link Results#CUT}. */
        IF_FEW,
        /** In steps, so that too many or too large rows are refused before the driver holds them. */
        IN_STEPS
    }

    public static Bounds first(int results) {
        return new Bounds(results, Long.MAX_VALUE, 0, null, Fetch.AT_ONCE);
    }
}
