package dev.rowloom;

/**
 * A call does not fit the state of its transaction or stream, such as a write in a read-only transaction. It is a
 * mistake in the program, so a retry does not help, and Spring does not translate it.
 */
public final class TransactionUsageException extends RowloomException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message names the mistake and its remedy. */
    public TransactionUsageException(String message) {
        super(message);
    }
}
