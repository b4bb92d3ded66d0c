package dev.rowloom.internal.jdbc;

import dev.rowloom.InvalidQueryException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How much one execution may read, and how long it may take.
 *
 * @param results how many results are wanted
 * @param rows how many rows they may take, with their lists
 * @param seconds a limit beside those of the connection and the transaction, or 0
 * @param secondsInAll what the request had for all its statements
 */
public record Bounds(int results, long rows, int seconds, int secondsInAll) {

    /** About 24 days: drivers turn the seconds into milliseconds in an int. */
    public static final int MOST_SECONDS = Integer.MAX_VALUE / 1000;

    public static final Bounds NONE = first(Integer.MAX_VALUE);

    public static Bounds first(int results) {
        return new Bounds(results, Long.MAX_VALUE, 0, 0);
    }

    public static InvalidQueryException tookLongerThan(int seconds, @Nullable Throwable cause) {
        return new InvalidQueryException(
                "",
                "The request took longer than " + seconds + " s. Narrow its filter, or ask for less.",
                List.of(),
                cause);
    }
}
