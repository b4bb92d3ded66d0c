package dev.rowloom.benchmarks.shop;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/**
 * 100,000 customers, 500,000 orders and 1.5 million lines, made inside the server. The first twenty customers have 2,500 orders
 * each and a text of 20 kB. It stays for the next run, in the schema {@code rowloom_shop}.
 */
final class ShopDatabase implements AutoCloseable {

    private static final String SCHEMA = "rowloom_shop";
    private static final List<String> INDEXES = List.of(
            "customer (name, id)",
            "orders (customer_id, placed_at, id)",
            "orders (placed_at, id)",
            "orders (shipped_at, id)",
            "orders (status, id)",
            "line (order_id)",
            "line (product_id)",
            "review (customer_id)",
            "wish (order_id)");

    private final boolean postgres;
    private final HikariDataSource pool = new HikariDataSource();

    ShopDatabase(String url) throws SQLException {
        postgres = url.startsWith("jdbc:postgresql");
        String more = url.contains("?") ? "&" : "?";
        pool.setJdbcUrl(
                postgres
                        ? url + more + "currentSchema=" + SCHEMA
                        : url.replaceFirst("(//[^/]+/)[^?]*", "$1" + SCHEMA) + more + "createDatabaseIfNotExist=true"
                                + "&allowMultiQueries=true"); // for jOOQ's MULTISET
        pool.setMaximumPoolSize(1);
        if (values("select 1 from information_schema.tables where table_schema = '" + SCHEMA
                        + "' and table_name = 'complete'")
                .isEmpty()) {
            fill();
        }
    }

    boolean isPostgres() {
        return postgres;
    }

    DataSource pool() {
        return pool;
    }

    /** Returns every value of every row, or the count of a write, which is rolled back. */
    List<Object> values(String... statements) throws SQLException {
        List<Object> values = new ArrayList<>();
        try (Connection connection = pool.getConnection()) {
            connection.setAutoCommit(statements[0].startsWith("select"));
            for (String sql : statements) {
                try (PreparedStatement statement = connection.prepareStatement(sql)) {
                    if (statement.execute()) {
                        addAll(statement.getResultSet(), values);
                    } else {
                        values.add((long) statement.getUpdateCount());
                    }
                }
            }
            if (!connection.getAutoCommit()) {
                connection.rollback();
            }
        }
        return values;
    }

    private static void addAll(ResultSet rows, List<Object> values) throws SQLException {
        int width = rows.getMetaData().getColumnCount();
        while (rows.next()) {
            for (int column = 1; column <= width; column++) {
                values.add(rows.getObject(column));
            }
        }
    }

    private void fill() throws SQLException {
        String labels = "('NEW', 'PAID', 'DONE')";
        String time = postgres ? "timestamp" : "datetime";
        if (postgres) {
            execute(
                    "drop schema if exists " + SCHEMA + " cascade",
                    "create schema " + SCHEMA,
                    "create type status as enum " + labels);
        } else {
            execute("drop table if exists ten, numbers, customer, orders, line, review, wish");
        }
        execute(
                "create table ten (n integer)",
                "insert into ten values (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)",
                "create table numbers (n bigint primary key)",
                "insert into numbers select 1 + a.n + 10 * b.n + 100 * c.n + 1000 * d.n + 10000 * e.n + 100000 * f.n from ten a, ten b, ten c, ten d, ten e, ten f where f.n < 5 order by 1",
                "create table customer (id integer primary key, email varchar(60) not null unique, name varchar(60) not null, bio text not null)",
                "insert into customer select n, concat('c', n, '@example.com'), concat('Name ', mod(n * 7919, 100003)),"
                        + " repeat('Ten chars ', case when n <= 20 then 2000 else 20 end) from numbers where n <= 100000",
                "create table orders (id integer primary key, customer_id integer not null, status "
                        + (postgres ? "status" : "enum" + labels) + " not null, placed_at " + time
                        + " not null, shipped_at " + time + ", total integer not null)",
                "insert into orders select n, case when mod(n, 10) = 0 then 1 + mod(n, 200) / 10 else 21 + mod(n * 7919, 99971) end, "
                        + (postgres ? "cast(%s as status)" : "%s")
                                .formatted(
                                        "case when n > 499000 then 'NEW' when n > 490000 then 'PAID' else 'DONE' end")
                        + ", " + minutes("n") + ", case when mod(n, 17) > 0 then " + minutes("n + mod(n * 31, 3000)")
                        + " end, mod(n * 13, 1000) from numbers",
                "create table line (id integer primary key, order_id integer not null, product_id integer not null)",
                "insert into line select 3 * o.n - k.n, o.n, 1 + mod((3 * o.n - k.n) * 7919, 20011) from numbers o, ten k where k.n < 3 order by 1",
                "create table review (id integer primary key, customer_id integer not null)",
                "insert into review select n, case when mod(n, 10) = 0 then 1 + mod(n, 200) / 10 else 21 + mod(n * 4999, 99971) end from numbers where n <= 300000",
                "create table wish (customer_id integer not null, order_id integer not null, primary key (customer_id, order_id))",
                "insert into wish select case when n <= 10000 then 1 else 2 + mod(n, 20000) end, n from numbers where n <= 80000");
        for (String index : INDEXES) {
            execute("create index " + index.replaceAll("\\W+", "_") + " on " + index);
        }
        if (postgres) {
            execute(
                    "alter table orders add foreign key (customer_id) references customer",
                    "create index on customer (lower(email))");
        }
        execute(
                (postgres ? "vacuum analyze" : "analyze table") + " customer, orders, line, review, wish",
                "create table complete (n integer)");
    }

    private String minutes(String count) {
        return "timestamp '2020-01-01 00:00:00' + "
                + (postgres ? "(%s) * interval '1 minute'" : "interval (%s) minute").formatted(count);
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
    public void close() {
        pool.close();
    }
}
