package dev.rowloom.dynamic;

import java.util.HashMap;
import java.util.Map;

/** The value of each {@link Limit}. It is immutable. */
public final class RequestLimits {

    /** The defaults that {@link Limit} lists. */
    public static final RequestLimits DEFAULTS = new RequestLimits(Map.of());

    private final Map<Limit, Integer> changed;

    private RequestLimits(Map<Limit, Integer> changed) {
        this.changed = changed;
    }

    /** Returns these limits with one changed, to a value of 1 or more. */
    public RequestLimits with(Limit limit, int value) {
        if (value < 1) {
            throw new IllegalArgumentException("The limit " + limit + " is " + value + ", but must be 1 or more.");
        }
        Map<Limit, Integer> more = new HashMap<>(changed);
        more.put(limit, value);
        return new RequestLimits(Map.copyOf(more));
    }

    /** Returns a limit's value. */
    public int get(Limit limit) {
        return changed.getOrDefault(limit, limit.standard());
    }
}
