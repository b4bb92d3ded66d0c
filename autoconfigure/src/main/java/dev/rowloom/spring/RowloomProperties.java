package dev.rowloom.spring;

import dev.rowloom.dialect.Dialect;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The {@code rowloom.*} properties. The class is not public, so that a new property breaks no program.
 *
 * @param dialect Database engine to write SQL for. Detected on first use if not set.
 * @param queryTimeout Longest time that a statement may take, rounded up to whole seconds. A number with no unit is in
 *     seconds. A transaction's remaining time applies if it is shorter.
 * @param fetchSize Number of rows that the driver is asked to fetch at a time, or 0 for its default.
 * @param allowEmptyString Whether the IfValue operators take the empty string for a value instead of skipping it.
 * @param nameComment Whether to end each statement with its name as a comment in sqlcommenter's format.
 * @param logging What is logged.
 */
@ConfigurationProperties("rowloom")
record RowloomProperties(
        @Nullable Dialect dialect,
        @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration queryTimeout,
        @DefaultValue("0") int fetchSize,
        @DefaultValue("false") boolean allowEmptyString,
        @DefaultValue("false") boolean nameComment,
        @DefaultValue Logging logging) {

    /**
     * The {@code rowloom.logging.*} properties.
     *
     * @param sql Whether to log each statement with its name, time and row count.
     * @param parameters Whether to show bound values, in logs and in Rowloom's own messages.
     * @param slowThreshold Time above which a statement is logged as a warning. A number with no unit is in
     *     milliseconds.
     */
    record Logging(
            @DefaultValue("false") boolean sql,
            @DefaultValue("false") boolean parameters,
            @Nullable Duration slowThreshold) {}
}
