package dev.rowloom.internal.read;

import dev.rowloom.RowMappingException;
import dev.rowloom.internal.codec.Codec;
import dev.rowloom.internal.tree.Kind;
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

    private final ColumnReader columns;
    private final LevelReader root;
    private final int cells;
    private final List<Integer> arities;

    public RowReader(List<Output> outputs, Reading reading, Function<Kind, Codec> codecs) {
        ReaderCompiler compiler = new ReaderCompiler();
        this.columns = new ColumnReader(outputs, codecs);
        this.root = new LevelReader(
                reading instanceof Reading.Level level ? level : Reading.Level.flat(reading, outputs.size()),
                columns,
                compiler);
        this.cells = outputs.size() + root.listCount();
        this.arities = compiler.arities();
    }

    /** Reads up to {@code most} results. One with lists takes several rows. */
    public List<@Nullable Object> read(ResultSet rows, Object[] slots, int most, StatementNode statement)
            throws SQLException {
        Frame frame = new Frame(cells, arities, slots, statement);
        List<@Nullable Object> results = new ArrayList<>();
        boolean hasRow = rows.next();
        while (hasRow && results.size() < most) {
            root.open(rows, frame);
            do {
                hasRow = rows.next();
            } while (hasRow && root.continueWith(rows, frame));
            results.add(root.close(frame));
        }
        return results;
    }

    /** Refuses a result that a fragment has given other columns than the projection's. */
    public void requireWidth(ResultSet rows, StatementNode statement) throws SQLException {
        int width = rows.getMetaData().getColumnCount();
        if (width != columns.width()) {
            throw new RowMappingException(
                    "Query \"" + statement.name() + "\" gave " + width + " columns where its projection has "
                            + columns.width()
                            + ". Rows are read by position, so a fragment or a customization must not add a column.",
                    null);
        }
    }
}
