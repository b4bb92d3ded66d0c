package dev.rowloom.internal.tree;

import java.util.function.Function;

/** Converts between a stored value and the user's type. */
public record Adapter(Class<?> javaType, Function<Object, Object> read, Function<Object, Object> write) {}
