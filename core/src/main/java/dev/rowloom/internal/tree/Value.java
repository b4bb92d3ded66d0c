package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A bound value. Planning replaces it by a {@link Slot} before it decides anything.
 *
 * @param given what the user passed
 * @param stored the same after the type's adapter
 */
public record Value(@Nullable Object given, @Nullable Object stored, ValueType type) implements Node {

    @Override
    public void describe(Shape shape) {
        shape.token(Value.class);
        shape.type(type);
        shape.value(this);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Value value && type.equals(value.type) && Objects.deepEquals(stored, value.stored);
    }

    @Override
    public int hashCode() {
        return type.hashCode() * 31
                + (stored instanceof byte[] bytes ? Arrays.hashCode(bytes) : Objects.hashCode(stored));
    }

    @Override
    public String toString() {
        return "?";
    }
}
