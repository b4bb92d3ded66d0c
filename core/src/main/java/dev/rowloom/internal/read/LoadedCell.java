package dev.rowloom.internal.read;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A column that is in the frame, because it is used twice or the result has moved on. */
record LoadedCell(int column, boolean required, String path) implements CellReader {

    @Override
    public @Nullable Object read(Frame frame) {
        Object value = frame.value(column);
        if (value == null && required) {
            throw CellReader.missing(frame, path);
        }
        return value;
    }

    @Override
    public int readInt(Frame frame) {
        return frame.columns[column] == ReadMode.INT
                ? (int) frame.wholes[column]
                : (Integer) Objects.requireNonNull(read(frame));
    }

    @Override
    public long readLong(Frame frame) {
        return frame.columns[column] instanceof ReadMode
                ? frame.wholes[column]
                : ((Number) Objects.requireNonNull(read(frame))).longValue();
    }
}
