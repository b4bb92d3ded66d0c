package dev.rowloom.spring.internal.observe;

import dev.rowloom.execution.QueryExecution;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.execution.QueryOutcome;
import dev.rowloom.spring.internal.config.RowloomProperties;
import dev.rowloom.statement.Sql;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Logs statements on one line each: all of them, or the slow ones. */
public final class QueryLogger implements QueryListener {

    private static final Log LOG = LogFactory.getLog("dev.rowloom.sql");
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");
    private static final int MOST_VALUES = 100;
    private static final int LONGEST_VALUE = 200;

    private final RowloomProperties.Logging settings;

    public QueryLogger(RowloomProperties.Logging settings) {
        this.settings = settings;
    }

    @Override
    public Consumer<QueryOutcome> started(QueryExecution execution) {
        return outcome -> {
            Duration threshold = settings.slowThreshold();
            if (threshold != null && outcome.time().compareTo(threshold) > 0) {
                warn("Slow query " + line(execution, outcome));
            } else if (settings.sql() && LOG.isInfoEnabled()) {
                LOG.info(escaped("Query " + line(execution, outcome)));
            }
        };
    }

    private String line(QueryExecution execution, QueryOutcome outcome) {
        Sql sql = execution.sql();
        Throwable failure = outcome.failure();
        String result = failure != null
                ? "failed with " + failure.getClass().getSimpleName()
                : outcome.rows() + (outcome.rows() == 1 ? " row" : " rows");
        return String.format(
                        Locale.ROOT,
                        "\"%s\": %s in %.1f ms: %s",
                        execution.name(),
                        result,
                        outcome.time().toNanos() / 1e6,
                        sql.text())
                + (settings.parameters() && !sql.params().isEmpty() ? " with " + values(sql.params()) : "");
    }

    static void warn(String line) {
        LOG.warn(escaped(line));
    }

    /** A line break in a value must not look like a line of the log. */
    private static String escaped(String line) {
        return CONTROL.matcher(line)
                .replaceAll(control ->
                        "\\\\u" + HexFormat.of().toHexDigits(control.group().charAt(0)));
    }

    private static String values(List<@Nullable Object> values) {
        StringJoiner shown = new StringJoiner(", ", "[", values.size() > MOST_VALUES ? ", ...]" : "]");
        for (Object value : values.subList(0, Math.min(MOST_VALUES, values.size()))) {
            String text = value instanceof byte[] bytes ? bytes.length + " bytes" : String.valueOf(value);
            shown.add(text.length() > LONGEST_VALUE ? text.substring(0, LONGEST_VALUE) + "..." : text);
        }
        return shown.toString();
    }
}
