package dev.rowloom.internal.read;

import dev.rowloom.RowMappingException;
import dev.rowloom.internal.codec.Codec;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Reading;
import dev.rowloom.internal.tree.SortSignature;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.type.ValueType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one plan. It holds no value or function of the user's, so executions share it. */
public final class RowReader {

    private final ColumnReader columns;
    private final LevelReader root;
    private final int cells;
    private final int objects;

    private final Reading.@Nullable WithPosition position;

    /** Makes a reader, which uses the second codecs for the sort keys that cursors are made from. */
    public RowReader(
            List<Output> outputs,
            Reading reading,
            IntFunction<Codec> codecs,
            Function<ValueType, Codec> positionCodecs) {
        Reading.Level top =
                reading instanceof Reading.Level level ? level : Reading.Level.flat(reading, outputs.size());
        Reading.WithPosition placed = top.element() instanceof Reading.WithPosition found ? found : null;

        this.position = placed;
        this.columns = new ColumnReader(
                outputs,
                column -> placed != null && placed.columns().contains(column)
                        ? positionCodecs.apply(outputs.get(column).node().type().stored())
                        : codecs.apply(column));
        ReaderCompiler compiler = new ReaderCompiler(columns);
        this.root = new LevelReader(top, columns, compiler);
        this.cells = outputs.size() + root.listCount();
        this.objects = compiler.objects();
    }

    /** Returns the columns that are sent once for each result, and not for each element of its lists. */
    public static List<Integer> columnsOfResult(Reading reading, int width) {
        return (reading instanceof Reading.Level level ? level : Reading.Level.flat(reading, width)).columns();
    }

    public boolean hasLists() {
        return root.hasLists();
    }

    /** Returns the order of a query that is paged by cursor. */
    public SortSignature order() {
        return Objects.requireNonNull(position).order();
    }

    /** Reads up to {@code most} results. One with lists takes several rows, of which a request gets {@code mostRows}. */
    public Results read(
            ResultSet rows,
            Object[] slots,
            int most,
            long mostRows,
            @Nullable RequestBudget budget,
            StatementNode statement)
            throws SQLException {
        // For one result, asking for the types would cost more than it saves.
        Frame frame = new Frame(rows, cells, most == 1 ? null : columns.modesFor(rows), objects, slots, statement);
        List<@Nullable Object> results = new ArrayList<>();
        long taken = 0;
        boolean hasRow = rows.next();
        while (hasRow && results.size() < most) {
            root.open(rows, frame);
            do {
                if (++taken > mostRows) {
                    return Results.CUT;
                }
                if (budget != null) {
                    budget.require(frame.bytes);
                }
                hasRow = rows.next();
            } while (hasRow && root.continueWith(rows, frame));
            results.add(root.close(frame));
        }
        if (budget != null) {
            budget.spend(frame.bytes);
        }
        return new Results(results, hasRow);
    }

    public ResultReader oneByOne(ResultSet rows, Object[] slots, StatementNode statement) throws SQLException {
        return new ResultReader(root, new Frame(rows, cells, columns.modesFor(rows), objects, slots, statement), rows);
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
