package dev.rowloom.internal.tree;

/**
 * Which value fills the next {@code ?} of a rendered statement.
 *
 * @param from for a list, the first element that this stands for
 * @param count for a list, how many elements this stands for; those past its end repeat its last
 */
public record Parameter(int slot, ValueType type, Form form, int from, int count) {

    /** How the value is bound. */
    public enum Form {
        PLAIN,
        /** As the value of a cursor. */
        POSITION,
        /** As text with its LIKE wildcards escaped. */
        LIKE_LITERAL,
        /** As {@code count} parameters in a row. */
        ELEMENTS,
        /** As one array, or one JSON text. */
        PACKED
    }

    public Parameter(Slot slot, Form form) {
        this(slot.index(), slot.type().stored(), form, 0, slot.listSize());
    }

    public int markers() {
        return form == Form.ELEMENTS ? count : 1;
    }
}
