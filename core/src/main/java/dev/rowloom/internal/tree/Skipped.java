package dev.rowloom.internal.tree;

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
