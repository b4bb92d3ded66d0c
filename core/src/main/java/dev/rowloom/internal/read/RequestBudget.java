package dev.rowloom.internal.read;

import dev.rowloom.InvalidQueryException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The time and the memory that one request has left, for all its statements. It belongs to one thread. */
public final class RequestBudget {

    /** About 24 days: drivers turn the seconds into milliseconds in an int. */
    public static final int MOST_SECONDS = Integer.MAX_VALUE / 1000;

    private final long start = System.nanoTime();
    private final int seconds;
    private final long bytes;
    private long spent;

    public RequestBudget(int seconds, long bytes) {
        this.seconds = seconds;
        this.bytes = bytes;
    }

    /** Rounds up, since drivers take whole seconds. */
    public int secondsLeft() {
        long left = seconds - TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
        if (left <= 0) {
            throw tookTooLong(null);
        }
        return (int) Math.min(left, MOST_SECONDS);
    }

    public InvalidQueryException tookTooLong(@Nullable Throwable cause) {
        return new InvalidQueryException(
                "",
                "The request took longer than " + seconds + " s. Narrow its filter, or ask for less.",
                List.of(),
                cause);
    }

    /** Counts an estimate of what some results take in the heap. */
    public void spend(long estimate) {
        require(estimate);
        spent += estimate;
    }

    /** Throws if results that are still being read are too large already. */
    void require(long estimate) {
        if (spent + estimate > bytes) {
            spent += estimate;
            throw new InvalidQueryException(
                    "size",
                    "The page passes the limit of " + bytes
                            + " bytes. Ask for fewer results, or leave a long text or a list out of the fields.",
                    List.of());
        }
    }

    public boolean isSpent() {
        return spent > bytes;
    }
}
