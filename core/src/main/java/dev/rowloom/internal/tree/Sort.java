package dev.rowloom.internal.tree;

import java.util.ArrayList;
import java.util.List;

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

    public Sort rewrite(Rewriter rewriter) {
        return withKey(rewriter.node(key), byAlias);
    }

    /** Returns the sorts, followed by each of the keys that they do not sort by yet. */
    public static List<Sort> thenBy(List<Sort> sorts, List<? extends Node> keys) {
        return thenBy(sorts, keys, Direction.UNSTATED);
    }

    public static List<Sort> thenBy(List<Sort> sorts, List<? extends Node> keys, Direction direction) {
        List<Sort> all = new ArrayList<>(sorts);
        for (Node key : keys) {
            if (all.stream()
                    .noneMatch(
                            sort -> !sort.insensitive && Marked.unwrap(sort.key).equals(key))) {
                all.add(new Sort(key, direction));
            }
        }
        return List.copyOf(all);
    }

    static void describe(List<Sort> sorts, Shape shape) {
        shape.number(sorts.size());
        for (Sort sort : sorts) {
            sort.key.describe(shape);
            shape.token(sort.direction);
            shape.token(sort.nulls);
            shape.number((sort.insensitive ? 1 : 0) + (sort.byAlias ? 2 : 0));
        }
    }
}
