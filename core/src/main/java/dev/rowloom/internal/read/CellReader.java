package dev.rowloom.internal.read;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives the value of one column. Only a required one is read as a primitive. */
record CellReader(int column, boolean required, String path) implements ValueReader {

    @Override
    public @Nullable Object read(Frame frame) {
        Object value = frame.value(column);
        if (value == null && required) {
            throw frame.failure(
                    path,
                    "it is required, but the database gave null. Declare its type optional(), or remove asRequired().",
                    null);
        }
        return value;
    }

    int readInt(Frame frame) {
        return frame.columns[column] == Frame.Unboxed.INT
                ? (int) frame.wholes[column]
                : (Integer) Objects.requireNonNull(read(frame));
    }

    long readLong(Frame frame) {
        return frame.columns[column] instanceof Frame.Unboxed
                ? frame.wholes[column]
                : ((Number) Objects.requireNonNull(read(frame))).longValue();
    }
}
