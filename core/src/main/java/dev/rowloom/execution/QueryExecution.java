package dev.rowloom.execution;

import dev.rowloom.statement.Sql;
import dev.rowloom.statement.StatementInfo;

/**
 * A statement that is about to run.
 *
 * <p>Only Rowloom implements it.
 */
public interface QueryExecution extends StatementInfo {

    /** Returns the SQL that is sent, and its values. */
    Sql sql();

    /**
     * Tells whether the rows are streamed. The caller's own code then runs before the execution ends, and the end can
     * come on another thread, so a listener must leave nothing bound to the thread in between.
     */
    boolean isStream();

    /** Tells whether the SQL came from the plan cache, because a statement of the same shape was planned before. */
    boolean isPlanCached();
}
