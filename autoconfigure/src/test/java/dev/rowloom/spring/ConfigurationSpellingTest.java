package dev.rowloom.spring;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.spring.internal.config.RowloomProperties;
import java.io.IOException;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.io.ByteArrayResource;

/** An application.yml as people and their editors write it gives the same settings, or a message that names the cause. */
class ConfigurationSpellingTest {

    private static final String CLEAN = """
            rowloom:
              dialect: sql-server
              query-timeout: 5s
              logging:
                sql: true
              cursor:
                secret: correct horse battery staple
              limits:
                max-page-size: 2500
            """;

    private static ApplicationContextRunner with(byte[] yaml) throws IOException {
        var source = new YamlPropertySourceLoader()
                .load("application.yml", new ByteArrayResource(yaml))
                .get(0);
        return Shops.ALONE
                .withBean(DataSource.class, Shops::embedded)
                .withInitializer(
                        context -> context.getEnvironment().getPropertySources().addFirst(source));
    }

    static Stream<byte[]> ordinarySpellingsGiveTheSameSettings() {
        Stream<String> texts = Stream.of(
                "\uFEFF" + CLEAN.replace("\n", "\r\n"),
                "---\r" + CLEAN.replace("\n", "  # why\r"),
                CLEAN.replace("rowloom", "Rowloom")
                        .replace("max-page-size", "MAX_PAGE_SIZE")
                        .replace("sql-server", "SQL_SERVER")
                        .replace("5s", "5S")
                        .replace("true", "TRUE"),
                CLEAN.replace("max-page-size", "maxPageSize")
                        .replace("sql-server", "' SqlServer\u00A0'")
                        .replace("2500", "' 2500 '")
                        .replace("5s", "5")
                        .strip());
        return Stream.concat(texts.map(text -> text.getBytes(UTF_8)), Stream.of(CLEAN.getBytes(UTF_16)));
    }

    @ParameterizedTest
    @MethodSource
    void ordinarySpellingsGiveTheSameSettings(byte[] yaml) throws IOException {
        with(yaml).run(context -> {
            RowloomProperties properties = context.getBean(RowloomProperties.class);
            assertThat(properties.queryTimeout()).hasSeconds(5);
            assertThat(properties.logging().sql()).isTrue();
            assertThat(properties.cursor().secret()).isEqualTo("correct horse battery staple");
            QueryConnection db = context.getBean(QueryConnection.class);
            assertThat(db.dialect()).isEqualTo(Dialect.SQL_SERVER);
            assertThat(db.limits().get(Limit.MAX_PAGE_SIZE)).isEqualTo(2500);
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2500 | 2,500 | rowloom.limits.max-page-size
            2500 | 0 | MAX_PAGE_SIZE is 0
            5s | 5 s | rowloom.query-timeout
            sql-server | mssql | rowloom.dialect
            correct horse battery staple | '' | cursor secret must have at least 16
            """)
    void aValueThatCannotBeReadIsNamed(String clean, String written, String message) throws IOException {
        with(CLEAN.replace(clean, written).getBytes(UTF_8))
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining(message));
    }
}
