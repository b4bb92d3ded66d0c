package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;

/** No condition: one that was skipped, or a clause that was never given. */
public enum Skipped implements Node {
    CONDITION;

    @Override
    public ValueType type() {
        return ValueType.BOOLEAN;
    }

    @Override
    public void describe(Shape shape) {
        shape.token(this);
    }
}
