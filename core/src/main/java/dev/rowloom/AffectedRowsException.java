package dev.rowloom;

/** A write affected fewer or more rows than it expected, and nothing of it stays. */
public final class AffectedRowsException extends RowloomException {

    private static final long serialVersionUID = 1L;

    private final long rows;
    private final boolean tooFew;

    /** Creates an exception for a count that was below its bounds if {@code tooFew}, and else above them. */
    public AffectedRowsException(String message, long rows, boolean tooFew) {
        super(message);
        this.rows = rows;
        this.tooFew = tooFew;
    }

    /** Returns how many rows it was. */
    public long rows() {
        return rows;
    }

    /** Returns true if they were too few, as when another writer has changed a row's version, and false if too many. */
    public boolean isTooFew() {
        return tooFew;
    }
}
