package dev.rowloom.spring;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.dialect.Dialect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** A database of a test's own on one engine, with an empty table of shops. */
final class Scratch implements AutoCloseable {

    private final Dialect dialect;
    private final String name = "rowloom_spring_" + Long.toHexString(System.nanoTime());
    private final Path file = Path.of(System.getProperty("java.io.tmpdir"), name + ".sqlite");

    Scratch(Dialect dialect) {
        this.dialect = dialect;
        if (dialect != Dialect.H2 && dialect != Dialect.SQLITE) {
            jdbc(server()).execute("create database " + name);
        }
        jdbc(url())
                .execute("create table shop (id integer primary key, name varchar(80), owner integer,"
                        + " foreign key (owner) references shop (id))");
    }

    /** Skips the test if the variable is not set, or fails it if all servers are required. */
    static String required(String variable) {
        String url = System.getenv(variable);
        if (url == null || url.isBlank()) {
            if (System.getenv("TEST_REQUIRE_ALL_ENGINES") != null) {
                throw new IllegalStateException("TEST_REQUIRE_ALL_ENGINES is set, but " + variable + " is not");
            }
            System.out.println("SKIPPED: a test under Spring, because " + variable + " is not set.");
            Assumptions.abort();
        }
        return url;
    }

    static JdbcTemplate jdbc(String url) {
        return new JdbcTemplate(new DriverManagerDataSource(url));
    }

    static HikariDataSource pool(String url) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(3);
        pool.setMinimumIdle(1);
        return pool;
    }

    String url() {
        return switch (dialect) {
            case H2 -> "jdbc:h2:mem:" + name + ";DB_CLOSE_DELAY=-1";
            case SQLITE -> "jdbc:sqlite:" + file + "?foreign_keys=on&synchronous=off";
            default -> urlOn(server());
        };
    }

    /** Returns this database's URL on a replica or a proxy. */
    String urlOn(String server) {
        return server.replaceFirst("(//[^/?]+)/?[^?]*", "$1/" + name);
    }

    private String server() {
        return required(dialect == Dialect.POSTGRESQL ? "TEST_POSTGRES_URL" : "TEST_" + dialect + "_URL");
    }

    @Override
    public void close() throws IOException {
        switch (dialect) {
            case H2 -> jdbc(url()).execute("drop all objects");
            case SQLITE -> Files.delete(file);
            case POSTGRESQL -> jdbc(server()).execute("drop database " + name + " with (force)");
            default -> jdbc(server()).execute("drop database " + name);
        }
    }
}
