package dev.rowloom.internal.write;

/** How many rows a write may affect. */
public record RowBounds(long least, long most) {

    public static final RowBounds ANY = new RowBounds(0, Long.MAX_VALUE);

    boolean allow(long rows) {
        return rows >= least && rows <= most;
    }

    /** Tells whether a write of so many rows at most could fail them after it has changed something. */
    boolean mayNeedUndo(long possible) {
        return least > 1 || most < possible;
    }

    @Override
    public String toString() {
        return least == most
                ? String.valueOf(least)
                : most == Long.MAX_VALUE ? "at least " + least : least + " to " + most;
    }
}
