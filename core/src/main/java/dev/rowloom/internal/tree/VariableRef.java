package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;

/** A value that the statement's {@code bind} supplies. */
public record VariableRef(String name, ValueType type) implements Node {

    @Override
    public void describe(Shape shape) {
        shape.token(VariableRef.class);
        shape.token(name);
        shape.type(type);
    }
}
