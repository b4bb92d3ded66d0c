package dev.rowloom.execution;

import dev.rowloom.statement.Sql;
import dev.rowloom.statement.StatementInfo;

/** A statement that is about to run. */
public interface QueryExecution extends StatementInfo {

    /** Returns the SQL that is sent, and its values. */
    Sql sql();
}
