package dev.rowloom;

/**
 * Why a statement or a commit failed, in the same terms on every engine. A release may add kinds.
 *
 * @see DatabaseException#kind()
 */
public enum FailureKind {
    /** Another row has the same primary key or unique value, or an exclusion constraint forbids both. */
    DUPLICATE_KEY,
    /** The row refers to one that does not exist, or other rows still refer to it. */
    FOREIGN_KEY,
    /** A column that is not null was given null, or has no default and was given nothing. */
    NOT_NULL,
    /** A check constraint failed, or one that is none of the above. */
    CHECK,
    /** A value is too long, out of range or not of its type. */
    INVALID_VALUE,
    /** The database ended the transaction to break a deadlock. */
    DEADLOCK,
    /** Another transaction changed what this one had read, which its isolation does not allow. */
    SERIALIZATION_FAILURE,
    /** Another transaction held a lock for too long, or at all under {@code noWait()}. */
    LOCK_TIMEOUT,
    /** The statement ran out of time, or was cancelled. */
    TIMEOUT,
    /** The connection was lost, or none could be had. A write that was being committed may or may not be stored. */
    CONNECTION,
    /** Anything else, such as a missing table or privilege. */
    OTHER;

    /** Tells whether the data is at fault, so that the same statement would fail again. */
    public boolean isIntegrityViolation() {
        return this == DUPLICATE_KEY
                || this == FOREIGN_KEY
                || this == NOT_NULL
                || this == CHECK
                || this == INVALID_VALUE;
    }

    /** Tells whether another transaction was in the way, so that a retry of the whole transaction may work. */
    public boolean isConcurrencyFailure() {
        return this == DEADLOCK || this == SERIALIZATION_FAILURE || this == LOCK_TIMEOUT;
    }
}
