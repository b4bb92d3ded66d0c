package dev.rowloom.spring.internal.observe;

import dev.rowloom.execution.QueryExecution;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.execution.QueryOutcome;
import dev.rowloom.spring.internal.transaction.SpringConnections;
import dev.rowloom.spring.internal.transaction.SpringTransaction;
import java.util.function.Consumer;

/** Warns, once for each transaction and name, about a statement that runs in a loop. */
public final class RepeatWarning implements QueryListener {

    private final SpringConnections connections;
    private final int threshold;

    public RepeatWarning(SpringConnections connections, int threshold) {
        this.connections = connections;
        this.threshold = threshold;
    }

    @Override
    public Consumer<QueryOutcome> started(QueryExecution execution) {
        SpringTransaction transaction = connections.inTransaction() ? connections.state() : null;
        if (transaction != null && transaction.countRun(execution.name()) == threshold) {
            QueryLogger.warn("Query \"" + execution.name() + "\" has run " + threshold
                    + " times in one transaction. Read with a nested list or in(..), or write with values(..) or"
                    + " executeBatch(..).");
        }
        return outcome -> {};
    }
}
