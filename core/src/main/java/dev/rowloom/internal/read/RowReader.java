package dev.rowloom.internal.read;

import dev.rowloom.RowMappingException;
import dev.rowloom.internal.codec.Codec;
import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Reading;
import dev.rowloom.internal.tree.StatementNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one plan. It holds no value or function of the user's, so executions share it. */
public final class RowReader {

    private final Codec.Reader[] columns;
    private final List<String> aliases;
    private final List<Kind> kinds;
    private final ValueReader root;
    private final List<Integer> arities;

    public RowReader(List<Output> outputs, Reading reading, Function<Kind, Codec> codecs) {
        this.aliases = Lists.map(outputs, Output::alias);
        this.kinds = Lists.map(outputs, output -> output.node().type().kind());
        this.columns = kinds.stream().map(kind -> codecs.apply(kind).reader()).toArray(Codec.Reader[]::new);
        ReaderCompiler compiler = new ReaderCompiler();
        this.root = compiler.compile(reading, "");
        this.arities = compiler.arities();
    }

    /** Reads up to {@code most} rows. */
    public List<@Nullable Object> read(ResultSet rows, Object[] slots, int most, StatementNode statement)
            throws SQLException {
        Frame frame = new Frame(columns.length, arities, slots, statement);
        List<@Nullable Object> results = new ArrayList<>();
        while (results.size() < most && rows.next()) {
            load(rows, frame);
            results.add(root.read(frame));
        }
        return results;
    }

    /** Refuses a result that a fragment has given other columns than the projection's. */
    public void requireWidth(ResultSet rows, StatementNode statement) throws SQLException {
        int width = rows.getMetaData().getColumnCount();
        if (width != columns.length) {
            throw new RowMappingException(
                    "Query \"" + statement.name() + "\" gave " + width + " columns where its projection has "
                            + columns.length
                            + ". Rows are read by position, so a fragment or a customization must not add a column.",
                    null);
        }
    }

    private void load(ResultSet row, Frame frame) {
        int column = 0;
        try {
            for (; column < columns.length; column++) {
                frame.columns[column] = columns[column].read(row, column + 1);
            }
        } catch (SQLException | RuntimeException e) {
            throw frame.failure(
                    aliases.get(column),
                    "the database's value is not a valid " + kinds.get(column)
                            + ". Check the declared type, and see the cause.",
                    e);
        }
    }
}
