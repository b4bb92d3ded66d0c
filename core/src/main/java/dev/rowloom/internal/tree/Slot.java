package dev.rowloom.internal.tree;

/**
 * The place of a value that each execution supplies.
 *
 * @param listSize the size class of a {@link ValueList}, or 0 for one {@link Value}
 * @param position whether it is a cursor's value, which is bound as it was read
 */
public record Slot(int index, ValueType type, int listSize, boolean position) implements Node {

    public Slot(int index, ValueType type, int listSize) {
        this(index, type, listSize, false);
    }
}
