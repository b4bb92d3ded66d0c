package dev.rowloom.spring;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.spring.Shops.APP;
import static dev.rowloom.spring.Shops.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.rowloom.QueryConnection;
import dev.rowloom.spring.internal.observe.QueryStatistics;
import dev.rowloom.statement.Select;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class ObservabilityTest {

    private static List<String> timers(MeterRegistry meters) {
        return meters.find("rowloom.query").timers().stream()
                .map(timer -> Stream.of("name", "operation", "datasource", "error")
                                .map(timer.getId()::getTag)
                                .collect(Collectors.joining("|"))
                        + "|" + timer.count())
                .toList();
    }

    @Test
    void eachStatementIsTimedOnceUnderItsOwnName() {
        APP.run(context -> {
            QueryConnection db = context.getBean(QueryConnection.class);
            Shops.add(db, 1);
            Select<Integer> ids = db.selectFrom(SHOP).select(SHOP.id);
            ids.named("shop.ids").executeSelectMany();
            ids.named("shop.ids").executeSelectOne();
            ids.named("shop.ids").executeSelectNoneOrOne();
            ids.executeSelectMany();
            assertThat(catchThrowable(() -> Shops.add(db, 1))).isNotNull();
            assertThat(catchThrowable(ids.named("none").limit(0)::executeSelectOne))
                    .isNotNull();
            assertThat(catchThrowable(
                            ids.named("bad").where(fragmentWithType(BOOLEAN).sql("no such"))::executeSelectOne))
                    .isNotNull();
            assertThat(timers(context.getBean(MeterRegistry.class)))
                    .containsExactlyInAnyOrder(
                            "shop.ids|select|dataSource|none|3",
                            "select shop|select|dataSource|none|1",
                            "insert shop|insert|dataSource|none|1",
                            "insert shop|insert|dataSource|DuplicateKeyException|1",
                            "none|select|dataSource|EmptyResultDataAccessException|1",
                            "bad|select|dataSource|BadSqlGrammarException|1");
        });
    }

    @Test
    void aMeterRegistryAloneIsEnoughAndNamesAreCapped() {
        Shops.ALONE
                .withBean("main", DataSource.class, Shops::embedded)
                .withBean(SimpleMeterRegistry.class, SimpleMeterRegistry::new)
                .run(context -> {
                    Select<Integer> ids = context.getBean(QueryConnection.class)
                            .selectFrom(SHOP)
                            .select(SHOP.id);
                    for (int i = 0; i < QueryStatistics.MOST_NAMES + 5; i++) {
                        ids.named("q" + i).executeSelectMany();
                    }
                    ids.named("q0").executeSelectMany();
                    assertThat(timers(context.getBean(MeterRegistry.class)))
                            .hasSize(QueryStatistics.MOST_NAMES + 1)
                            .contains("q0|select|main|none|2", "other|select|main|none|5");
                });
    }

    static final class Exporter implements ObservationHandler<Observation.Context> {
        final StringWriter exported = new StringWriter();

        @Override
        public boolean supportsContext(Observation.Context context) {
            return true;
        }

        @Override
        public void onError(Observation.Context context) {
            exported.write(context.toString());
            context.getError().printStackTrace(new PrintWriter(exported, true));
        }
    }

    @Test
    void anObservationCarriesNoValueAndNoMessageOfTheDriver() {
        APP.withPropertyValues("rowloom.logging.parameters=true")
                .withBean(Exporter.class)
                .run(context -> {
                    QueryConnection db = context.getBean(QueryConnection.class);
                    Shops.add(db, 47114711);
                    assertThatThrownBy(() -> Shops.add(db, 47114711)).hasMessageContaining("47114711");
                    assertThat(context.getBean(Exporter.class).exported.toString())
                            .contains("DuplicateKeyException")
                            .doesNotContain("47114711");
                });
    }

    private static void search(String... properties) {
        APP.withPropertyValues(properties)
                .run(context -> context.getBean(QueryConnection.class)
                        .selectFrom(SHOP)
                        .where(SHOP.name.eq("a secret\nERROR forged"))
                        .select(SHOP.id)
                        .named("shop.search")
                        .executeSelectMany());
    }

    @Test
    void nothingIsLoggedByDefaultOrBelowTheThreshold(CapturedOutput log) {
        search();
        search("rowloom.logging.slow-threshold=1h");
        assertThat(log).doesNotContain("shop.search");
    }

    @Test
    void sqlIsLoggedWithoutItsValues(CapturedOutput log) {
        search("rowloom.logging.sql=true");
        assertThat(log.getOut())
                .containsPattern(
                        "INFO .* Query \"shop.search\": 0 rows in [\\d.]+ ms: select .* where shop.name = \\?\\R")
                .doesNotContain("secret");
    }

    @Test
    void aSlowQueryIsAWarningAndItsValuesStayOnOneLine(CapturedOutput log) {
        search("rowloom.logging.slow-threshold=0ms", "rowloom.logging.parameters=true");
        assertThat(log.getOut())
                .containsPattern("WARN .* Slow query \"shop.search\"")
                .contains("with [a secret\\u000aERROR forged]");
    }
}
