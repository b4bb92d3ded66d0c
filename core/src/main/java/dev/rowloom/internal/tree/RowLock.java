package dev.rowloom.internal.tree;

/**
 * The lock that a query takes on the rows of its first table.
 *
 * @param everyQuery whether its joined tables and subqueries are locked too, and so read past the transaction's snapshot
 */
public record RowLock(boolean shared, IfLocked ifLocked, boolean everyQuery) {

    public static final RowLock EXCLUSIVE = new RowLock(false, IfLocked.WAIT);

    public RowLock(boolean shared, IfLocked ifLocked) {
        this(shared, ifLocked, false);
    }

    public static RowLock pastSnapshot(boolean shared) {
        return new RowLock(shared, IfLocked.WAIT, true);
    }

    /** What is done about a row that another transaction has locked. */
    public enum IfLocked {
        WAIT,
        FAIL,
        SKIP
    }
}
