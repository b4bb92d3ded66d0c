package dev.rowloom.internal.tree;

import java.util.ArrayList;
import java.util.List;

/**
 * One key of an ordering.
 *
 * @param byAlias whether the key is one of the query's outputs, and is written as that output's alias
 */
public record SortItem(Node key, Direction direction, NullPlace nulls, boolean insensitive, boolean byAlias) {

    /** The direction. One that was not given is ascending, and is not written. */
    public enum Direction {
        UNSTATED,
        ASC,
        DESC,
        /** For a key that breaks ties: that of the key before it, so that one index serves both. See {@link #settled}. */
        AS_PREVIOUS
    }

    /** Where nulls go. */
    public enum NullPlace {
        ENGINE,
        FIRST,
        LAST
    }

    public SortItem(Node key, Direction direction) {
        this(key, direction, NullPlace.ENGINE, false, false);
    }

    public SortItem withKey(Node other, boolean alias) {
        return new SortItem(other, direction, nulls, insensitive, alias);
    }

    public boolean descends() {
        return direction == Direction.DESC;
    }

    public SortItem withDirection(Direction other) {
        return new SortItem(key, other, nulls, insensitive, byAlias);
    }

    public SortItem withNulls(NullPlace place) {
        return new SortItem(key, direction, place, insensitive, byAlias);
    }

    public SortItem withInsensitive(boolean ignoreCase) {
        return new SortItem(key, direction, nulls, ignoreCase, byAlias);
    }

    public SortItem rewrite(Rewriter rewriter) {
        return withKey(rewriter.node(key), byAlias);
    }

    /** Returns the sorts, followed by each of the keys that they do not sort by yet. */
    public static List<SortItem> thenBy(List<SortItem> sorts, List<? extends Node> keys) {
        return thenBy(sorts, keys, Direction.UNSTATED);
    }

    public static List<SortItem> thenBy(List<SortItem> sorts, List<? extends Node> keys, Direction direction) {
        List<SortItem> all = new ArrayList<>(sorts);
        for (Node key : keys) {
            if (all.stream()
                    .noneMatch(
                            sort -> !sort.insensitive && Marked.unwrap(sort.key).equals(key))) {
                all.add(new SortItem(key, direction));
            }
        }
        return List.copyOf(all);
    }

    /** Returns the sorts with a direction in place of each {@link Direction#AS_PREVIOUS}. */
    public static List<SortItem> settled(List<SortItem> sorts) {
        List<SortItem> all = new ArrayList<>();
        for (SortItem sort : sorts) {
            boolean descends = !all.isEmpty() && all.get(all.size() - 1).direction == Direction.DESC;
            all.add(
                    sort.direction == Direction.AS_PREVIOUS
                            ? sort.withDirection(descends ? Direction.DESC : Direction.UNSTATED)
                            : sort);
        }
        return List.copyOf(all);
    }

    static void describe(List<SortItem> sorts, Shape shape) {
        shape.number(sorts.size());
        for (SortItem sort : sorts) {
            sort.key.describe(shape);
            shape.token(sort.direction);
            shape.token(sort.nulls);
            shape.number((sort.insensitive ? 1 : 0) + (sort.byAlias ? 2 : 0));
        }
    }
}
