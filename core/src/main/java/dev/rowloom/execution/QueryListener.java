package dev.rowloom.execution;

import java.util.function.Consumer;

/**
 * Watches each execution, on the thread that runs it. A {@linkplain QueryExecution#isStream stream} can end on another.
 *
 * <p>You may implement it.
 */
@FunctionalInterface
public interface QueryListener {

    /**
     * Is called once the SQL is known, before a connection is taken. If it throws, the statement does not run.
     *
     * @return what to call, exactly once, when the execution has ended and its connection is released
     */
    Consumer<QueryOutcome> started(QueryExecution execution);
}
