package dev.rowloom.behaviour.scale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.table.RowFilter;
import dev.rowloom.testing.Database;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.sqlite.ProgressHandler;

/** Counts the rows that a server reads for one connection, which no load on the machine changes. */
final class Meter implements AutoCloseable {

    /** What a statement may read beside the expert's share, such as its own small derived tables. */
    private static final int FIXED_READS = 250;

    /** SQLite counts no rows, so so many of its instructions stand for one. */
    private static final int STEPS_OF_A_ROW = 20;

    private static final class Undo extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    final QueryConnection db;
    final QueryConnection ofTenant;

    private final Database database;
    private final HikariDataSource pool;
    private final Connection session;
    private final List<String> sent = new ArrayList<>();
    private long steps;

    Meter(Database database) throws SQLException {
        Market.fill(database);
        this.database = database;
        pool = database.newPool(true);
        pool.setMaximumPoolSize(1);
        if (database.dialect() == Dialect.POSTGRESQL) {
            // On so small a table, whether a bitmap looks cheaper than the index's order depends on what vacuum has
            // marked.
            pool.setConnectionInitSql("set enable_bitmapscan = off");
        }
        try (Connection pooled = pool.getConnection()) {
            session = pooled.unwrap(Connection.class);
        }
        QueryConnection.Builder builder = QueryConnection.builder(pool)
                .cursorSecret("any value can be a key of these cursors")
                .listener(execution -> {
                    sent.add(execution.sql().text());
                    return outcome -> {};
                });
        db = builder.build();
        ofTenant = builder.rowFilter(RowFilter.tenant(() -> 1, Market.BUYER.tenant, Market.SALE.tenant))
                .build();
        if (database.dialect() == Dialect.SQLITE) {
            ProgressHandler.setHandler(session, STEPS_OF_A_ROW, new ProgressHandler() {
                @Override
                protected int progress() {
                    steps++;
                    return 0;
                }
            });
        }
    }

    /** Asserts that work gives the first column, or the count, of an expert's statements, and reads at most twice their rows. */
    void race(QueryConnection through, Supplier<List<?>> work, String... expert) {
        undone(through, () -> assertThat(work.get()).isNotNull()); // reads the catalog
        sent.clear();
        List<String> ours = new ArrayList<>();
        List<String> theirs = new ArrayList<>();
        long read = undone(through, () -> work.get().forEach(value -> ours.add(String.valueOf(value))));
        long enough = undone(through, () -> List.of(expert).forEach(sql -> theirs.addAll(column(sql, 1))));

        assertThat(ours).as(sent.toString()).isNotEmpty().isEqualTo(theirs);
        assertThat(read).as("rows read by " + sent).isLessThanOrEqualTo(2 * enough + FIXED_READS);
    }

    void race(Supplier<List<?>> work, String... expert) {
        race(db, work, expert);
    }

    /** Runs work in a transaction that is rolled back, and returns the rows that it has read. */
    long undone(QueryConnection through, Runnable work) {
        long[] read = {0};
        assertThatThrownBy(() -> through.transaction(() -> {
                    long first = rowsSoFar();
                    long before = rowsSoFar();
                    work.run();
                    read[0] = rowsSoFar() - before - (before - first);
                    throw new Undo();
                }))
                .isInstanceOf(Undo.class);
        return read[0];
    }

    private long rowsSoFar() {
        List<String> counts = switch (database.dialect()) {
            case SQLITE -> List.of(String.valueOf(steps));
            case POSTGRESQL ->
                column(
                        "select pg_stat_get_xact_tuples_returned(oid) from pg_class where relname like 'mk!_%' escape '!'",
                        1);
            default -> column("show session status like 'Handler_read%'", 2);
        };
        return counts.stream().mapToLong(Long::parseLong).sum();
    }

    private List<String> column(String sql, int index) {
        try (Statement statement = session.createStatement()) {
            if (!statement.execute(sql)) {
                return List.of(String.valueOf(statement.getUpdateCount()));
            }
            List<String> values = new ArrayList<>();
            try (ResultSet rows = statement.getResultSet()) {
                while (rows.next()) {
                    values.add(rows.getString(index));
                }
            }
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(sql, e);
        }
    }

    @Override
    public void close() {
        pool.close();
    }
}
