package dev.rowloom.execution;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How an execution ended.
 *
 * @param time from asking for a connection to releasing it, so reading the rows is included
 * @param rows the rows returned by a query or affected by a write, or 0 for a procedure and after a failure
 * @param failure what the caller gets, or null on success; it may hold the driver's message, which can quote values
 */
public record QueryOutcome(
        Duration time, long rows, @Nullable Throwable failure) {}
