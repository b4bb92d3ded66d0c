package dev.rowloom;

import org.jspecify.annotations.Nullable;

/** A mistake in a table, a projection, a fragment or a statement. It is thrown before any SQL is sent. */
public class QueryDefinitionException extends RowloomException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message names the mistake and its remedy. */
    public QueryDefinitionException(String message) {
        super(message);
    }

    /** Creates an exception that another one may have caused. */
    public QueryDefinitionException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
