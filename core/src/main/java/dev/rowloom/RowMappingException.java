package dev.rowloom;

import org.jspecify.annotations.Nullable;

/**
 * A row could not become a result: a required value was null, a value did not fit its type, or a constructor, adapter
 * or function threw. The message names the field's path.
 */
public final class RowMappingException extends RowloomException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception that another one may have caused. */
    public RowMappingException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
