package dev.rowloom.internal.dialect;

/** Where a bound value stands, which decides whether the engine can tell its type without a cast. */
public enum Placement {
    /** As the new value of a column, or as a limit. */
    ASSIGNED,
    /** In a comparison with a column. */
    BESIDE_COLUMN,
    /** In a user's fragment, where only a bare marker may be valid. */
    IN_FRAGMENT,
    ELSEWHERE;

    public boolean hasColumn() {
        return this == ASSIGNED || this == BESIDE_COLUMN;
    }
}
