package dev.rowloom.behaviour.connection;

import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.testing.Digit.DIGIT;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Digit;
import dev.rowloom.testing.OnEveryEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LongSummaryStatistics;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;

class StreamMemoryTest {

    /** Streams five million rows, whose texts alone are 200 MB, and prints their count and sum. */
    static final class Export {

        record Line(int number, String text) {}

        private Export() {}

        public static void main(String[] arguments) {
            try (HikariDataSource pool = new HikariDataSource()) {
                pool.setJdbcUrl(arguments[0]);
                pool.setMaximumPoolSize(1);
                Digit.Numbers numbers = Digit.numbers(QueryConnection.of(pool), 7);
                LongSummaryStatistics seen = new LongSummaryStatistics();
                numbers.rows()
                        .where(DIGIT.n.lt(5))
                        .select(row(numbers.value(), param("x".repeat(40))).to(Line::new))
                        .executeSelectEach(line -> seen.accept(line.number()));
                System.out.println(seen.getCount() + " rows, sum " + seen.getSum());
            }
        }
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MYSQL, Dialect.MARIADB, Dialect.SQLITE})
    void fiveMillionRowsPassThroughASmallHeap(Database database, @TempDir Path folder)
            throws IOException, InterruptedException {
        Digit.create(database);
        Path output = folder.resolve("output");
        Process export = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Export.class.getName(),
                        database.url())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(export.waitFor(5, TimeUnit.MINUTES)).isTrue();
        } finally {
            export.destroyForcibly();
        }
        assertThat(Files.readString(output)).contains("5000000 rows, sum 12499997500000");
        assertThat(export.exitValue()).isZero();
    }
}
