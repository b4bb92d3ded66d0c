package dev.rowloom.internal.read;

import dev.rowloom.internal.codec.Codec;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A column that is read from the result's current row when it is needed, as code written by hand would. */
record CurrentCell(
        int column, boolean required, String path, Codec.Reader codec, int bytesOfACharacter, ColumnReader columns)
        implements CellReader {

    @Override
    public @Nullable Object read(Frame frame) {
        Object value;
        try {
            value = codec.read(frame.row, column + 1);
        } catch (SQLException | RuntimeException e) {
            throw columns.failure(column, frame, e);
        }
        frame.weigh(value, bytesOfACharacter);
        checkPresence(frame, value != null);
        return value;
    }

    @Override
    public int readInt(Frame frame) {
        if (frame.mode(column) != ReadMode.INT) {
            return (Integer) Objects.requireNonNull(read(frame));
        }
        long whole = whole(frame);
        if (whole != (int) whole) {
            throw columns.failure(column, frame, new ArithmeticException("integer overflow"));
        }
        return (int) whole;
    }

    @Override
    public long readLong(Frame frame) {
        ReadMode mode = frame.mode(column);
        return mode == ReadMode.LONG
                ? whole(frame)
                : mode == ReadMode.INT ? readInt(frame) : ((Number) Objects.requireNonNull(read(frame))).longValue();
    }

    @Override
    public @Nullable BigDecimal readDecimal(Frame frame) {
        if (frame.mode(column) != ReadMode.DECIMAL) {
            return (BigDecimal) read(frame);
        }
        BigDecimal value;
        try {
            value = frame.row.getBigDecimal(column + 1);
        } catch (SQLException | RuntimeException e) {
            throw columns.failure(column, frame, e);
        }
        checkPresence(frame, value != null);
        return value;
    }

    private long whole(Frame frame) {
        long value;
        boolean present;
        try {
            value = frame.row.getLong(column + 1);
            present = value != 0 || !frame.row.wasNull();
        } catch (SQLException | RuntimeException e) {
            throw columns.failure(column, frame, e);
        }
        checkPresence(frame, present);
        return value;
    }

    private void checkPresence(Frame frame, boolean present) {
        if (!present && required) {
            throw CellReader.missing(frame, path);
        }
    }
}
