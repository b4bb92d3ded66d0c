package dev.rowloom.internal.tree;

/**
 * One key of an ordering.
 *
 * @param byAlias whether the key is one of the query's outputs, and is written as that output's alias
 */
public record Sort(Node key, Direction direction, NullPlace nulls, boolean insensitive, boolean byAlias) {

    /** The direction. One that was not given is ascending, and is not written. */
    public enum Direction {
        UNSTATED,
        ASC,
        DESC
    }

    /** Where nulls go. */
    public enum NullPlace {
        ENGINE,
        FIRST,
        LAST
    }

    public Sort(Node key, Direction direction) {
        this(key, direction, NullPlace.ENGINE, false, false);
    }

    public Sort withKey(Node other, boolean alias) {
        return new Sort(other, direction, nulls, insensitive, alias);
    }

    public Sort withNulls(NullPlace place) {
        return new Sort(key, direction, place, insensitive, byAlias);
    }

    public Sort withInsensitive(boolean ignoreCase) {
        return new Sort(key, direction, nulls, ignoreCase, byAlias);
    }
}
