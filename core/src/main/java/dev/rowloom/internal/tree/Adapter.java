package dev.rowloom.internal.tree;

import java.util.function.Function;

/** Converts between a stored value and the user's type. */
public record Adapter(Class<?> javaType, Function<Object, Object> read, Function<Object, Object> write) {

    /** Reads a computed decimal with a scale that is the same on every engine. It never changes the number. */
    public interface Rescaling extends Function<Object, Object> {}
}
