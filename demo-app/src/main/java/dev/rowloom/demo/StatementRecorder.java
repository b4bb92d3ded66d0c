package dev.rowloom.demo;

import dev.rowloom.execution.QueryExecution;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.execution.QueryOutcome;
import dev.rowloom.statement.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Collects the statements behind a page of results, so that the demo can show them. */
@Component
class StatementRecorder implements QueryListener {

    record Statement(String name, String sql, List<@Nullable Object> values, double milliseconds) {}

    record Recorded<P>(P page, List<Statement> statements) {}

    private static final double NANOS_PER_MILLI = 1e6;

    // A listener is called on the thread that runs the statement, so concurrent requests never share a list.
    private static final ThreadLocal<@Nullable List<Statement>> RECORDING = new ThreadLocal<>();

    /** Reads a page, and returns it with the statements that this thread ran meanwhile. */
    <P> Recorded<P> record(Supplier<P> read) {
        List<Statement> statements = new ArrayList<>();
        RECORDING.set(statements);
        try {
            return new Recorded<>(read.get(), List.copyOf(statements));
        } finally {
            RECORDING.remove();
        }
    }

    @Override
    public Consumer<QueryOutcome> started(QueryExecution execution) {
        List<Statement> statements = RECORDING.get();
        if (statements == null) {
            return outcome -> {};
        }
        Sql sql = execution.sql();
        return outcome -> statements.add(new Statement(
                execution.name(), sql.text(), sql.params(), outcome.time().toNanos() / NANOS_PER_MILLI));
    }
}
