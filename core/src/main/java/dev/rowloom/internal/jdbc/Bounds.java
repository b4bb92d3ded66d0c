package dev.rowloom.internal.jdbc;

/**
 * How much one execution may read, and how long it may take.
 *
 * @param results how many results are wanted
 * @param rows how many rows they may take, with their lists
 * @param seconds a limit beside those of the connection and the transaction, or 0
 */
public record Bounds(int results, long rows, int seconds) {

    public static final Bounds NONE = first(Integer.MAX_VALUE);

    public static Bounds first(int results) {
        return new Bounds(results, Long.MAX_VALUE, 0);
    }
}
