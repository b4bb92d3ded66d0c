package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;

/** In an upsert, the value that the insert had for a column. */
public record Excluded(String column, ValueType type) implements Node {

    @Override
    public void describe(Shape shape) {
        shape.token(Excluded.class);
        shape.token(column);
        shape.type(type);
    }
}
