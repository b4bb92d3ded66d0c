package dev.rowloom.internal.jdbc;

import dev.rowloom.internal.dialect.DriverQuirks;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The time limit of a whole stream. Most drivers time only the wait for the first rows. */
final class Deadline {

    private static final System.Logger LOG = System.getLogger("dev.rowloom");

    private final int seconds;
    private final CompletableFuture<Boolean> timer = new CompletableFuture<>();
    private volatile boolean passed;
    private volatile boolean fetching;

    @SuppressWarnings("FutureReturnValueIgnored") // pass(..) reports its own failure
    Deadline(int seconds, DriverQuirks driver, Statement statement) {
        this.seconds = seconds;
        // Cancelling opens a connection, which must not hold up the JDK's one timer thread.
        timer.thenRunAsync(() -> pass(driver, statement), task -> {
            Thread thread = new Thread(task, "rowloom-stream-timeout");
            thread.setDaemon(true);
            thread.start();
        });
        timer.completeOnTimeout(true, seconds, TimeUnit.SECONDS);
    }

    void beforeFetch() throws SQLTimeoutException {
        fetching = true;
        requireTimeLeft();
    }

    /** Throws in place of what the fetch gave, since an interrupted one may look like the end. */
    void afterFetch() throws SQLTimeoutException {
        fetching = false;
        requireTimeLeft();
    }

    /** Waits for an interruption that is under way, so that it cannot hit the connection's next statement. */
    synchronized void stop() {
        fetching = false;
        timer.cancel(false);
    }

    private void requireTimeLeft() throws SQLTimeoutException {
        if (passed) {
            throw new SQLTimeoutException("The stream was open for longer than its " + seconds + " s", "57014");
        }
    }

    private synchronized void pass(DriverQuirks driver, Statement statement) {
        passed = true;
        try {
            if (fetching) {
                driver.interrupt(statement);
            }
        } catch (SQLException e) {
            LOG.log(System.Logger.Level.WARNING, "Could not interrupt a stream at its timeout", e);
        }
    }
}
