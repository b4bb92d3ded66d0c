package dev.rowloom;

import org.jspecify.annotations.Nullable;

/** The base of Rowloom's own exceptions. Its message holds no bound value unless the connection allows that. */
public class RowloomException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception with no cause. */
    public RowloomException(String message) {
        super(message);
    }

    /** Creates an exception that another one may have caused. */
    public RowloomException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
