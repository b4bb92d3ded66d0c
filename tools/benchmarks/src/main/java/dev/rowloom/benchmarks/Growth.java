package dev.rowloom.benchmarks;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.expr.SqlTypes.INT;

import dev.rowloom.QueryConnection;
import dev.rowloom.benchmarks.contenders.RowloomContender;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.projection.Fields;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Table;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A query and one ten times its size take turns, first from the plan cache and then planned on each call. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter, and then calls open()
public class Growth {

    static final int TURNS = 4;

    /** What grows. Only rows need a database; the others are built and rendered. */
    public enum Dimension {
        /** Tracks that are read on H2. */
        ROWS(1_000),
        /** Comparisons, chained by {@code and} and {@code or}. */
        CONDITIONS(100),
        /** Selected columns. */
        COLUMNS(50),
        /** Joined tables, each of which gives an object. */
        JOINS(6);

        final int small;

        Dimension(int small) {
            this.small = small;
        }
    }

    /** A table with any number of columns. */
    static final class Wide extends Table<Wide> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final List<NumberExpr<Integer>> cells;

        Wide(int width) {
            super("wide", () -> new Wide(width));
            cells = IntStream.range(0, width)
                    .mapToObj(i -> column("c" + i, INT))
                    .toList();
        }
    }

    record Part(int id, int cell) {}

    private static final Wide NARROW = new Wide(1);
    private static final Wide WIDE = new Wide(10 * Dimension.COLUMNS.small);
    private static final List<String> NAMES =
            IntStream.range(0, WIDE.cells.size()).mapToObj(i -> "f" + i).toList();

    /** What grows. */
    @Param
    public Dimension dimension;

    private Store store;
    private List<QueryConnection> connections;
    private int turn = -1;
    private int call;

    /** Makes a connection with a plan cache, and one with none. */
    @Setup
    public void open() throws SQLException {
        store = new Store(Dialect.H2);
        connections = List.of(
                QueryConnection.of(store.pool()),
                QueryConnection.builder(store.pool()).planCacheBytes(0).build());
    }

    /** Goes on to the next size and connection. */
    @Setup(Level.Iteration)
    public void takeTurn() {
        turn = (turn + 1) % TURNS;
    }

    /** Runs or renders the query. */
    @Benchmark
    public Object run() throws Exception {
        QueryConnection db = connections.get(turn / 2);
        int size = dimension.small * (turn % 2 == 0 ? 1 : 10);
        int first = 1 + call++ % 5_000;
        return switch (dimension) {
            case ROWS -> new RowloomContender(db).tracks(first, first + size - 1);
            case CONDITIONS ->
                db.selectFrom(NARROW).where(conditions(size)).select(NARROW.id).toSql();
            case COLUMNS -> db.selectFrom(WIDE).select(columns(size)).toSql();
            case JOINS -> joins(db, size).toSql();
        };
    }

    private static Condition conditions(int count) {
        Condition all = NARROW.id.gt(0).or(NARROW.id.lt(0));
        for (int i = 2; i < count; i += 2) {
            all = all.and(NARROW.id.ne(i).or(NARROW.cells.get(0).eq(i)));
        }
        return all;
    }

    private static Fields columns(int count) {
        Fields all = fields();
        for (int i = 0; i < count; i++) {
            all = all.with(NAMES.get(i), WIDE.cells.get(i));
        }
        return all;
    }

    private static Select<?> joins(QueryConnection db, int count) {
        From from = db.selectFrom(NARROW);
        Fields all = fields();
        for (int i = 0; i < count; i++) {
            Wide joined = NARROW.as(NAMES.get(i));
            from = from.optionalLeftJoin(joined).on(joined.id.eq(NARROW.id.add(i)));
            all = all.with(NAMES.get(i), row(joined.id, joined.cells.get(0)).to(Part::new));
        }
        return from.select(all);
    }

    /** Drops the database. */
    @TearDown
    public void close() throws SQLException {
        store.close();
    }
}
