package dev.rowloom.internal.read;

import dev.rowloom.RowMappingException;
import dev.rowloom.internal.codec.Codec;
import dev.rowloom.internal.codec.JdbcCodecs;
import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Output;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the columns of a result by position. */
final class ColumnReader {

    /** How a column is read. The common ways are calls of their own, which the JIT can inline. */
    enum Way {
        TEXT,
        INT,
        LONG,
        CODEC
    }

    private final Codec.Reader[] readers;
    private final Way[] unchecked;
    private final List<String> aliases;
    private final List<Kind> kinds;

    ColumnReader(List<Output> outputs, IntFunction<Codec> codecs) {
        this.aliases = Lists.map(outputs, Output::alias);
        this.kinds = Lists.map(outputs, output -> output.node().type().kind());
        this.readers = IntStream.range(0, outputs.size())
                .mapToObj(column -> codecs.apply(column).reader())
                .toArray(Codec.Reader[]::new);
        this.unchecked = Stream.of(readers)
                .map(reader -> JdbcCodecs.TEXT_READER.equals(reader) ? Way.TEXT : Way.CODEC)
                .toArray(Way[]::new);
    }

    int width() {
        return readers.length;
    }

    /** Returns the ways that are right whatever types the result has. */
    Way[] anyWays() {
        return unchecked;
    }

    /** Returns the fastest ways for one result. A column that the driver says is an integer has no fraction to lose. */
    Way[] waysFor(ResultSet rows) throws SQLException {
        Way[] ways = unchecked.clone();
        ResultSetMetaData types = rows.getMetaData();
        for (int i = 0; i < ways.length; i++) {
            boolean narrow = JdbcCodecs.INT_READER.equals(readers[i]);
            if (narrow || JdbcCodecs.LONG_READER.equals(readers[i])) {
                ways[i] = switch (types.getColumnType(i + 1)) {
                    case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT -> narrow ? Way.INT : Way.LONG;
                    default -> Way.CODEC;
                };
            }
        }
        return ways;
    }

    /** Puts a column of the current row into the frame. */
    void load(ResultSet row, int column, Frame frame) {
        Way way = frame.ways[column];
        try {
            if (way == Way.TEXT) {
                frame.columns[column] = row.getString(column + 1);
            } else if (way == Way.CODEC) {
                frame.columns[column] = readers[column].read(row, column + 1);
            } else {
                long whole = row.getLong(column + 1);
                frame.wholes[column] = way == Way.INT ? Math.toIntExact(whole) : whole;
                frame.columns[column] =
                        whole == 0 && row.wasNull() ? null : way == Way.INT ? Frame.Unboxed.INT : Frame.Unboxed.LONG;
            }
        } catch (SQLException | RuntimeException e) {
            throw failure(column, frame, e);
        }
    }

    /** Tells whether the current row has in a column what the frame has. */
    boolean isUnchanged(ResultSet row, int column, Frame frame) {
        try {
            if (frame.columns[column] instanceof Frame.Unboxed) {
                long whole = row.getLong(column + 1);
                return whole == frame.wholes[column] && !(whole == 0 && row.wasNull());
            }
            return Objects.deepEquals(frame.columns[column], readers[column].read(row, column + 1));
        } catch (SQLException | RuntimeException e) {
            throw failure(column, frame, e);
        }
    }

    private RowMappingException failure(int column, Frame frame, Exception cause) {
        return frame.failure(
                aliases.get(column),
                "the database's value is not a valid " + kinds.get(column)
                        + ". Check the declared type, and see the cause.",
                cause);
    }
}
