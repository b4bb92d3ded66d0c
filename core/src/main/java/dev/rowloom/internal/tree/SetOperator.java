package dev.rowloom.internal.tree;

import java.util.Locale;

/** How the rows of two queries are put together. */
public enum SetOperator {
    UNION,
    UNION_ALL,
    INTERSECT,
    INTERSECT_ALL,
    EXCEPT,
    EXCEPT_ALL;

    public boolean keepsRepeats() {
        return this != withoutRepeats();
    }

    public SetOperator withoutRepeats() {
        return switch (this) {
            case UNION, UNION_ALL -> UNION;
            case INTERSECT, INTERSECT_ALL -> INTERSECT;
            case EXCEPT, EXCEPT_ALL -> EXCEPT;
        };
    }

    public String sql() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
