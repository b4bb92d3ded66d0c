package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.ValueType;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Which value fills the next {@code ?} of a rendered statement.
 *
 * @param from for a list, the first element that this stands for
 * @param count for a list, how many elements this stands for; those past its end repeat its last
 */
public record Parameter(
        int slot,
        ValueType type,
        Slot.Binding binding,
        @Nullable UnaryOperator<Object> conversion,
        Form form,
        int from,
        int count) {

    /** What is bound. */
    public enum Form {
        PLAIN,
        /** Text with its LIKE wildcards escaped. */
        LIKE_LITERAL,
        /** {@code count} parameters in a row. */
        ELEMENTS,
        /** One array, or one JSON text. */
        PACKED
    }

    public Parameter(Slot slot, Form form) {
        this(slot, form, 0, slot.listSize());
    }

    public Parameter(Slot slot, Form form, int from, int count) {
        this(slot.index(), slot.type().stored(), slot.binding(), slot.conversion(), form, from, count);
    }

    public int markers() {
        return form == Form.ELEMENTS ? count : 1;
    }

    public @Nullable Object converted(@Nullable Object stored) {
        return stored == null || conversion == null ? stored : conversion.apply(stored);
    }
}
