package dev.rowloom.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.benchmarks.contenders.RowloomContender;
import dev.rowloom.benchmarks.contenders.Views.Sale;
import dev.rowloom.dialect.Dialect;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A throw-away database in the shape of the demo's, with rows from a seed, and the pool that all contenders share. */
final class Store implements AutoCloseable {

    static final int ARTISTS = 500;
    static final int ALBUMS = 2_000;
    static final int TRACKS = 20_000;
    static final int GENRES = 25;

    private static final long SEED = 1;
    private static final String SCHEMA = "rowloom_benchmarks";
    private static final List<String> WORDS = List.of(
            "Amber",
            "Bobbin",
            "Cedar",
            "Drift",
            "Ember",
            "Fathom",
            "Heddle",
            "Meadow",
            "Night",
            "River",
            "Selvedge",
            "Thread",
            "Velvet",
            "Warp");

    private final Dialect dialect;
    private final HikariDataSource pool = new HikariDataSource();
    private final Random random = new Random(SEED);

    Store(Dialect dialect) throws SQLException {
        this.dialect = dialect;
        pool.setMaximumPoolSize(2);
        if (dialect == Dialect.H2) {
            pool.setJdbcUrl("jdbc:h2:mem:" + SCHEMA);
        } else {
            String url = Objects.requireNonNull(postgresUrl());
            pool.setJdbcUrl(url + (url.contains("?") ? "&" : "?") + "currentSchema=" + SCHEMA);
            execute("drop schema if exists " + SCHEMA + " cascade", "create schema " + SCHEMA);
        }
        execute(
                "create table artist (artist_id integer primary key, name varchar(200))",
                "create table album (album_id integer primary key, artist_id integer not null, title varchar(200) not null)",
                "create table track (track_id integer primary key, album_id integer, genre_id integer, name varchar(200) not null,"
                        + " composer varchar(200), milliseconds integer not null, unit_price decimal(6, 2) not null)",
                "create table invoice (invoice_id integer primary key, customer_id integer not null, invoice_date date not null,"
                        + " billing_city varchar(100), total decimal(8, 2) not null)");
        fill();
        execute(
                "create index album_by_artist on album (artist_id)",
                "create index track_by_album on track (album_id)",
                "create index track_by_genre on track (genre_id, name, track_id)",
                dialect == Dialect.H2 ? "analyze" : "vacuum analyze artist, album, track");
    }

    static Dialect[] engines() {
        return new Dialect[] {Dialect.POSTGRESQL, Dialect.H2};
    }

    static String nameOf(Dialect engine) {
        return engine == Dialect.H2 ? "H2" : "PostgreSQL";
    }

    static @Nullable String postgresUrl() {
        return System.getenv("TEST_POSTGRES_URL");
    }

    Dialect dialect() {
        return dialect;
    }

    DataSource pool() {
        return pool;
    }

    /** Some artists have no album, some albums no track, and some tracks no album. */
    private void fill() throws SQLException {
        insert("artist values (?, ?)", ARTISTS, id -> new @Nullable Object[] {id, id % 50 == 0 ? null : words(2)});
        insert("album values (?, ?, ?)", ALBUMS, id -> new Object[] {id, 1 + random.nextInt(ARTISTS), words(3)});
        insert("track values (?, ?, ?, ?, ?, ?, ?)", TRACKS, id -> new @Nullable Object[] {
            id,
            id % 100 == 0 || id % 1000 < 12 ? null : (id + 9) / 10,
            1 + random.nextInt(GENRES),
            id == 1 ? RowloomContender.SEARCH_START : words(3),
            words(2),
            60_000 + random.nextInt(400_000),
            BigDecimal.valueOf(49 + random.nextInt(150), 2)
        });
    }

    private void insert(String values, int count, IntFunction<@Nullable Object[]> row) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement("insert into " + values)) {
            for (int id = 1; id <= count; id++) {
                int index = 1;
                for (Object value : row.apply(id)) {
                    statement.setObject(index++, value);
                }
                statement.addBatch();
            }
            statement.executeBatch();
        }
    }

    List<Sale> sales(int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(id -> new Sale(
                        id,
                        1 + random.nextInt(1_000),
                        LocalDate.of(2020, 1, 1).plusDays(random.nextInt(2_000)),
                        words(1),
                        BigDecimal.valueOf(random.nextInt(100_000), 2)))
                .toList();
    }

    /** Returns the invoices that are stored. */
    List<Sale> invoices() throws SQLException {
        List<Sale> sales = new ArrayList<>();
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("select * from invoice order by invoice_id")) {
            while (rows.next()) {
                sales.add(new Sale(
                        rows.getInt(1),
                        rows.getInt(2),
                        rows.getObject(3, LocalDate.class),
                        rows.getString(4),
                        rows.getBigDecimal(5)));
            }
        }
        return sales;
    }

    void clearInvoices() throws SQLException {
        execute("truncate table invoice");
    }

    private String words(int count) {
        return Stream.generate(() -> WORDS.get(random.nextInt(WORDS.size())))
                .limit(count)
                .collect(Collectors.joining(" "));
    }

    private void execute(String... statements) throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    @Override
    public void close() throws SQLException {
        try (pool) {
            execute(dialect == Dialect.H2 ? "drop all objects" : "drop schema " + SCHEMA + " cascade");
        }
    }
}
