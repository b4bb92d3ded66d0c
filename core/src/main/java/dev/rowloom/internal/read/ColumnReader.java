package dev.rowloom.internal.read;

import dev.rowloom.internal.codec.Codec;
import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Output;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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

    @Nullable
    Object read(ResultSet row, int column, Frame frame) {
        try {
            return readers[column].read(row, column + 1);
        } catch (SQLException | RuntimeException e) {
            throw frame.failure(
                    aliases.get(column),
                    "the database's value is not a valid " + kinds.get(column)
                            + ". Check the declared type, and see the cause.",
                    e);
        }
    }
}
