package dev.rowloom.internal.tree;

import java.util.Set;

/**
 * When an expression can be null.
 *
 * @param joins the outer joins that its columns come from, each as an object that is only compared
 */
public record Nullness(Level level, Set<Object> joins) {

    public static final Nullness NEVER = new Nullness(Level.NEVER, Set.of());
    public static final Nullness ANYTIME = new Nullness(Level.ANYTIME, Set.of());

    /** The cases. */
    public enum Level {
        NEVER,
        /** Exactly when one of the joins found no row. */
        WHEN_UNMATCHED,
        /** Only if one of the joins found no row, but not always then. */
        ONLY_IF_UNMATCHED,
        ANYTIME
    }

    public Nullness at(Level other) {
        return new Nullness(other, joins);
    }

    /** Tells whether there is a value in every row where these joins matched. */
    public boolean isRequiredWithin(Set<Object> matched) {
        return level == Level.NEVER || (level != Level.ANYTIME && matched.containsAll(joins));
    }
}
