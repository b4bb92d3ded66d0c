package dev.rowloom.spring;

import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.spring.Shops.ALONE;
import static dev.rowloom.spring.Shops.SHOP;
import static dev.rowloom.spring.Shops.add;
import static dev.rowloom.spring.Shops.embedded;
import static dev.rowloom.spring.Shops.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.statement.QueryCustomizer;
import dev.rowloom.table.RowFilter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

@ExtendWith(OutputCaptureExtension.class)
class DataSourcesTest {

    static class Two {
        @Bean
        @Primary
        DataSource ordersDataSource() {
            return embedded();
        }

        @Bean
        DataSource salesEu() {
            return embedded();
        }
    }

    record Injected(
            QueryConnection plain,
            @Qualifier("salesEuQueryConnection") QueryConnection sales) {}

    private static QueryConnection connection(ApplicationContext context, String stem) {
        return context.getBean(stem + "QueryConnection", QueryConnection.class);
    }

    private static String sql(QueryConnection db) {
        return db.selectFrom(SHOP).select(SHOP.id).named("q").toSql().text();
    }

    @Test
    void eachHasItsConnectionAndItsTransactions() {
        ALONE.withUserConfiguration(Two.class).withBean(Injected.class).run(context -> {
            Injected db = context.getBean(Injected.class);
            assertThat(db.plain).isSameAs(connection(context, "orders"));
            DataSource orders = context.getBean(DataSource.class);
            new TransactionTemplate(new JdbcTransactionManager(orders)).executeWithoutResult(status -> {
                add(db.plain, 1);
                add(db.sales, 2);
                assertThatThrownBy(() ->
                                db.sales.transaction(() -> List.of(3, 3).forEach(id -> add(db.sales, id))))
                        .hasMessageContaining("insert shop");
                assertThat(status.isRollbackOnly()).isFalse();
                status.setRollbackOnly();
            });
            assertThat(ids(orders)).isEmpty();
            assertThat(ids(context.getBean("salesEu", DataSource.class))).containsExactly(2);
        });
    }

    @Test
    void eachHasItsPropertiesAndSharesTheRestButNotTheDialect(CapturedOutput log) {
        ALONE.withUserConfiguration(Two.class)
                .withBean(QueryCustomizer.class, () -> query -> query.beforeQuery(rawFragment("/* all */")))
                .withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .addLast(new SystemEnvironmentPropertySource(
                                "test-systemEnvironment", Map.of("ROWLOOM_DATASOURCES_SALESEU_LIMITS_MAXDEPTH", "3"))))
                .withPropertyValues(
                        "rowloom.dialect=postgresql",
                        "rowloom.name-comment=true",
                        "rowloom.limits.max-depth=9",
                        "rowloom.limits.max-values=${seven:7}",
                        "rowloom.datasources.sales-eu.name-comment=false",
                        "rowloom.datasources.sails.dialect=h2")
                .run(context -> {
                    QueryConnection orders = connection(context, "orders");
                    QueryConnection sales = connection(context, "salesEu");
                    assertThat(List.of(orders.dialect(), sales.dialect()))
                            .containsExactly(Dialect.POSTGRESQL, Dialect.H2);
                    assertThat(sql(orders)).startsWith("/* all */").contains("query_name");
                    assertThat(sql(sales)).startsWith("/* all */").doesNotContain("query_name");
                    assertThat(orders.limits().get(Limit.MAX_DEPTH)).isEqualTo(9);
                    assertThat(sales.limits().get(Limit.MAX_DEPTH)).isEqualTo(3);
                    assertThat(sales.limits().get(Limit.MAX_VALUES)).isEqualTo(7);
                });
        assertThat(log.getOut()).containsOnlyOnce("takes the properties").contains("rowloom.datasources.sails.");
    }

    static class Own {
        @Bean
        QueryConnection ordersQueryConnection(QueryConnection.Builder builder) {
            return builder.dialect(Dialect.MYSQL).build();
        }

        @Bean
        QueryConnection reporting(@Qualifier("salesEuQueryConnectionBuilder") QueryConnection.Builder builder) {
            return builder.build();
        }
    }

    @Test
    void anOwnBeanTakesThePlaceOfItsNameAndNoOther() {
        ALONE.withUserConfiguration(Two.class, Own.class)
                .withBean(Injected.class)
                .run(context -> {
                    assertThat(context)
                            .getBeanNames(QueryConnection.class)
                            .containsExactlyInAnyOrder("ordersQueryConnection", "reporting", "salesEuQueryConnection");
                    assertThat(context.getBean(Injected.class).plain.dialect()).isEqualTo(Dialect.MYSQL);
                    add(context.getBean("reporting", QueryConnection.class), 1);
                    assertThat(ids(context.getBean("salesEu", DataSource.class)))
                            .containsExactly(1);
                });
        QueryConnection own = QueryConnection.offline(Dialect.ORACLE);
        ALONE.withUserConfiguration(Two.class)
                .withBean("own", QueryConnection.class, () -> own, bean -> bean.setPrimary(true))
                .run(context ->
                        assertThat(context.getBean(QueryConnection.class)).isSameAs(own));
    }

    static class Extra {
        @Bean
        DataSource dataSource() {
            return embedded();
        }

        @Bean(defaultCandidate = false)
        DataSource salesEuDataSource() {
            return embedded();
        }
    }

    @Test
    void oneThatIsNoDefaultCandidateLeavesTheOtherPrimary() {
        ALONE.withUserConfiguration(Extra.class)
                .withBean(Injected.class)
                .withPropertyValues("rowloom.datasources.default.dialect=sqlite")
                .run(context -> {
                    Injected db = context.getBean(Injected.class);
                    assertThat(db.plain).isSameAs(context.getBean("queryConnection"));
                    assertThat(List.of(db.plain.dialect(), db.sales.dialect()))
                            .containsExactly(Dialect.SQLITE, Dialect.H2);
                });
    }

    static class Routed {
        @Bean
        DataSource east() {
            return embedded();
        }

        @Bean
        @Qualifier("zone")
        DataSource west() {
            return embedded();
        }

        @Bean
        DataSource audit() {
            return embedded();
        }

        @Bean
        DataSource router(@Qualifier("east") DataSource first, @Qualifier("zone") Map<String, DataSource> zones) {
            AbstractRoutingDataSource router = new AbstractRoutingDataSource() {
                @Override
                protected Object determineCurrentLookupKey() {
                    return "west";
                }
            };
            router.setDefaultTargetDataSource(first);
            router.setTargetDataSources(new HashMap<>(zones));
            return router;
        }

        @Bean
        @Primary
        DataSource dataSource(DataSource router) {
            return new LazyConnectionDataSourceProxy(router);
        }
    }

    @Test
    void poolsBehindARouterGetNoneUnlessAsked() {
        ALONE.withUserConfiguration(Routed.class).run(context -> {
            assertThat(context)
                    .getBeanNames(QueryConnection.class)
                    .containsExactlyInAnyOrder("queryConnection", "auditQueryConnection");
            add(context.getBean(QueryConnection.class), 1);
            assertThat(ids(context.getBean("west", DataSource.class))).containsExactly(1);
        });
        ALONE.withUserConfiguration(Routed.class)
                .withPropertyValues("rowloom.datasources.east.enabled=true", "rowloom.datasources.audit.enabled=false")
                .run(context -> assertThat(context)
                        .getBeanNames(QueryConnection.class)
                        .containsExactlyInAnyOrder("queryConnection", "eastQueryConnection"));
    }

    @Test
    void whatCouldMeanEitherDataSourceStopsTheStart() {
        var one = ALONE.withBean("orders", DataSource.class, Shops::embedded);
        one.withBean("ordersDataSource", DataSource.class, Shops::embedded)
                .run(context -> assertThat(context).getFailure().hasMessageContaining("Rename one"));
        one.withBean("sales", DataSource.class, Shops::embedded)
                .withPropertyValues("rowloom.verify-schema=true")
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("none is primary", "rowloom.datasources.sales"));
    }

    @Test
    void aTransactionAwareProxyIsJoinedAsABeanAndRefusedByHand() {
        DataSource proxy = new TransactionAwareDataSourceProxy(embedded());
        for (DataSource given : List.of(proxy, new DelegatingDataSource(proxy))) {
            assertThatThrownBy(() -> QueryConnection.of(given))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContainingAll("TransactionAwareDataSourceProxy", "Inject");
        }
        ALONE.withBean(DataSource.class, () -> proxy).run(context -> {
            new TransactionTemplate(new JdbcTransactionManager(proxy)).executeWithoutResult(status -> {
                add(context.getBean(QueryConnection.class), 1);
                status.setRollbackOnly();
            });
            assertThat(ids(proxy)).isEmpty();
        });
    }

    static class Filtered {
        @Bean
        QueryConnection db(QueryConnection.Builder builder) {
            return builder.rowFilter(RowFilter.where(SHOP, shop -> shop.id.gt(1)))
                    .build();
        }
    }

    static class Beside {
        @Bean(defaultCandidate = false)
        QueryConnection db(QueryConnection.Builder builder) {
            return builder.build();
        }
    }

    static class OwnBuilder {
        @Bean
        @Primary
        QueryConnection.Builder filtering(@Qualifier("queryConnectionBuilder") QueryConnection.Builder builder) {
            return builder.rowFilter(RowFilter.where(SHOP, shop -> shop.id.gt(1)));
        }
    }

    @Test
    void aSecondDataSourceNeverDisplacesAnOwnBean() {
        ALONE.withUserConfiguration(Extra.class, Filtered.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("[db]", "\"queryConnection\"", "@Primary", "defaultCandidate"));
        ALONE.withUserConfiguration(Extra.class, Beside.class)
                .run(context -> assertThat(context.getBean(QueryConnection.class))
                        .isSameAs(context.getBean("queryConnection")));
        ALONE.withUserConfiguration(Extra.class, OwnBuilder.class).run(context -> {
            QueryConnection db = context.getBean(QueryConnection.class);
            List.of(1, 2).forEach(id -> add(db, id));
            assertThat(db.selectFrom(SHOP).select(SHOP.id).executeSelectMany()).containsExactly(2);
        });
    }

    static class WrongBuilder {
        @Bean
        QueryConnection salesEuQueryConnection(QueryConnection.Builder builder) {
            return builder.build();
        }
    }

    static class WrongDataSource {
        @Bean
        QueryConnection.Builder salesEuQueryConnectionBuilder(DataSource dataSource) {
            return QueryConnection.builder(dataSource);
        }
    }

    static class WrongField {
        private final QueryConnection.Builder builder;

        WrongField(QueryConnection.Builder builder) {
            this.builder = builder;
        }

        @Bean
        QueryConnection salesEuQueryConnection() {
            return builder.build();
        }
    }

    @Test
    void aBeanThatIsNamedAfterOneDataSourceAndMadeFromAnotherStopsTheStart() {
        for (Class<?> wrong : List.of(WrongBuilder.class, WrongDataSource.class, WrongField.class)) {
            ALONE.withUserConfiguration(Two.class, wrong)
                    .run(context -> assertThat(context)
                            .getFailure()
                            .hasMessageContainingAll(
                                    "made from \"ordersDataSource\"", "@Qualifier(\"salesEuQueryConnectionBuilder\")"));
        }
    }

    @Test
    void theDataSourceThatIsLeftDoesNotTakeWhatDescribesTheMainOne() {
        var left = ALONE.withUserConfiguration(Extra.class)
                .withPropertyValues("rowloom.datasources.default.enabled=false");
        for (String property : List.of("rowloom.dialect=postgresql", "rowloom.replica.url=jdbc:h2:mem:")) {
            left.withPropertyValues(property)
                    .run(context -> assertThat(context)
                            .getFailure()
                            .hasMessageContainingAll("none is primary", "rowloom.datasources.sales-eu"));
        }
        left.run(context -> {
            add(context.getBean(QueryConnection.class), 1);
            assertThat(ids(context.getBean("salesEuDataSource", DataSource.class)))
                    .containsExactly(1);
        });
    }
}
