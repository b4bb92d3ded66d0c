package dev.rowloom.internal.tree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The part of a {@link Shape} that plans are cached by. It holds no value of the user's. */
public final class ShapeKey {

    private static final int BYTES_PER_TOKEN = 8;
    private static final int BYTES_PER_STRING = 40;

    private final Object[] tokens;
    private final int size;
    private final int hash;

    ShapeKey(Object[] tokens, int size, int hash) {
        this.tokens = tokens;
        this.size = size;
        this.hash = hash;
    }

    /** Returns an equal key with no spare room, for keeping. */
    public ShapeKey trimmed() {
        return new ShapeKey(Arrays.copyOf(tokens, size), size, hash);
    }

    /** Returns the key of the same shape under a circumstance that is no part of the statement. */
    public ShapeKey under(Object circumstance) {
        return new ShapeKey(new Object[] {trimmed(), circumstance}, 2, hash * 31 + circumstance.hashCode());
    }

    /** Estimates the memory that keeping this key can hold on to. */
    public long bytes() {
        long bytes = (long) size * BYTES_PER_TOKEN;
        for (int i = 0; i < size; i++) {
            if (tokens[i] instanceof String text) {
                bytes += BYTES_PER_STRING + text.length();
            } else if (tokens[i] instanceof ShapeKey table) {
                bytes += table.size; // mostly shared with other keys
            }
        }
        return bytes;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof ShapeKey key
                        && hash == key.hash
                        && Arrays.equals(tokens, 0, size, key.tokens, 0, key.size));
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
