package dev.rowloom;

/** A query that had to give one row gave none, or a query that could give at most one gave several. */
public final class RowCountException extends RowloomException {

    private static final long serialVersionUID = 1L;

    private final boolean empty;

    /** Creates an exception for no row if {@code empty}, else for too many. */
    public RowCountException(String message, boolean empty) {
        super(message);
        this.empty = empty;
    }

    /** Returns true if there was no row, and false if there were too many. */
    public boolean isEmpty() {
        return empty;
    }
}
