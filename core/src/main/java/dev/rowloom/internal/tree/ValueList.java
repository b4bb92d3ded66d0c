package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import java.util.List;

/** The values of an {@code in}: at least one, and no null. */
public record ValueList(List<Object> given, List<Object> stored, ValueType type) implements Node {

    private static final int EXACT_SIZES = 8;

    /** Rounds the size up, by a quarter at most, so that lists of any length share a few shapes. */
    public int sizeClass() {
        int size = stored.size();
        if (size <= EXACT_SIZES) {
            return size;
        }
        int step = Integer.highestOneBit(size) / 4;
        return (size + step - 1) / step * step;
    }

    @Override
    public void describe(Shape shape) {
        shape.token(ValueList.class);
        shape.type(type);
        shape.number(sizeClass());
        shape.value(this);
    }

    @Override
    public String toString() {
        return "?...";
    }
}
