package dev.rowloom.internal.tree;

/**
 * The place of a value that each execution supplies.
 *
 * @param listSize the size class of a {@link ValueList}, or 0 for one {@link Value}
 */
public record Slot(int index, ValueType type, int listSize) implements Node {}
