package dev.rowloom.internal.read;

import dev.rowloom.RowMappingException;
import dev.rowloom.internal.codec.Codec;
import dev.rowloom.internal.codec.JdbcCodecs;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Reading;
import dev.rowloom.internal.type.Kind;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads the columns of a result by position. */
final class ColumnReader {

    private final Codec.Reader[] readers;

    private final List<String> aliases;
    private final List<Kind> kinds;

    ColumnReader(List<Output> outputs, IntFunction<Codec> codecs) {
        this.aliases = Lists.map(outputs, Output::alias);
        this.kinds = Lists.map(outputs, output -> output.node().type().kind());
        this.readers = IntStream.range(0, outputs.size())
                .mapToObj(column -> codecs.apply(column).reader())
                .toArray(Codec.Reader[]::new);
    }

    int width() {
        return readers.length;
    }

    /** Returns the fastest ways for one result, from the types that the driver gives for it. */
    ReadMode[] modesFor(ResultSet rows) throws SQLException {
        ReadMode[] modes = new ReadMode[readers.length];
        ResultSetMetaData types = rows.getMetaData();
        for (int i = 0; i < modes.length; i++) {
            modes[i] = modeFor(readers[i], types, i + 1);
        }
        return modes;
    }

    /** An integer has no fraction to lose, and a decimal with a fraction has no exponent to write out. */
    private static ReadMode modeFor(Codec.Reader reader, ResultSetMetaData types, int index) throws SQLException {
        boolean narrow = JdbcCodecs.INT_READER.equals(reader);
        if (narrow || JdbcCodecs.LONG_READER.equals(reader)) {
            return switch (types.getColumnType(index)) {
                case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT ->
                    narrow ? ReadMode.INT : ReadMode.LONG;
                default -> ReadMode.CODEC;
            };
        }
        if (JdbcCodecs.DECIMAL_READER.equals(reader)) {
            int type = types.getColumnType(index);
            return (type == Types.NUMERIC || type == Types.DECIMAL) && types.getScale(index) > 0
                    ? ReadMode.DECIMAL
                    : ReadMode.CODEC;
        }
        return ReadMode.CODEC;
    }

    /** Puts a column of the current row into the frame. */
    void load(ResultSet row, int column, Frame frame) {
        ReadMode mode = frame.mode(column);
        try {
            if (mode == ReadMode.INT || mode == ReadMode.LONG) {
                long whole = row.getLong(column + 1);
                frame.wholes[column] = mode == ReadMode.INT ? Math.toIntExact(whole) : whole;
                frame.columns[column] = whole == 0 && row.wasNull() ? null : mode;
            } else {
                frame.columns[column] = readers[column].read(row, column + 1);
                frame.weigh(frame.columns[column], bytesOfACharacter(column));
            }
        } catch (SQLException | RuntimeException e) {
            throw failure(column, frame, e);
        }
    }

    /** Tells whether the current row has in a column what the frame has. */
    boolean isUnchanged(ResultSet row, int column, Frame frame) {
        try {
            if (frame.columns[column] == ReadMode.INT || frame.columns[column] == ReadMode.LONG) {
                long whole = row.getLong(column + 1);
                return whole == frame.wholes[column] && !(whole == 0 && row.wasNull());
            }
            return Objects.deepEquals(frame.value(column), readers[column].read(row, column + 1));
        } catch (SQLException | RuntimeException e) {
            throw failure(column, frame, e);
        }
    }

    CellReader current(Reading.Cell cell, String path) {
        return new CurrentCell(
                cell.column(), cell.required(), path, readers[cell.column()], bytesOfACharacter(cell.column()), this);
    }

    /** A document is parsed into objects, which take several times its text. */
    private int bytesOfACharacter(int column) {
        return kinds.get(column) == Kind.JSON ? 8 : 2;
    }

    RowMappingException failure(int column, Frame frame, Exception cause) {
        return frame.failure(
                aliases.get(column),
                "the database's value is not a valid " + kinds.get(column)
                        + ". Check the declared type, and see the cause.",
                cause);
    }
}
