package dev.rowloom.internal.tree;

/** The lock that a query takes on the rows of its first table. */
public record RowLock(boolean shared, IfLocked ifLocked) {

    public static final RowLock EXCLUSIVE = new RowLock(false, IfLocked.WAIT);

    /** What is done about a row that another transaction has locked. */
    public enum IfLocked {
        WAIT,
        FAIL,
        SKIP
    }
}
