package dev.rowloom.internal.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result with the values of its sort keys, from which its cursor is made. */
public record RowWithSortKey(@Nullable Object result, List<@Nullable Object> position) {}
