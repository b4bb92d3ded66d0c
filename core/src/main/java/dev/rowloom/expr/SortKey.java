package dev.rowloom.expr;

/**
 * One key of an ordering. Unless it says where nulls go, they go where the engine puts them.
 *
 * <p>Only Rowloom implements it.
 */
public interface SortKey {

    /** Puts nulls before all values, on every engine. */
    SortKey nullsFirst();

    /** Puts nulls after all values, on every engine. */
    SortKey nullsLast();

    /** Sorts text without regard to case. It changes nothing for other types. */
    SortKey insensitive();
}
