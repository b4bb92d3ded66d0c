package dev.rowloom;

import org.jspecify.annotations.Nullable;

/** A transaction ended normally, but a failure that was caught inside it had ruled out a commit. It is rolled back. */
public final class TransactionAbortedException extends RowloomException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception, with the failure that aborted the transaction if it is known. */
    public TransactionAbortedException(@Nullable Throwable cause) {
        super(
                "The transaction cannot commit, because a failure inside it was caught and had already aborted it."
                        + " Nothing of it is stored. Let the exception leave the transaction, and retry from outside.",
                cause);
    }
}
