package dev.rowloom.spring;

import static dev.rowloom.spring.Shops.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import java.io.IOException;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.annotation.Transactional;

/** The manual's example of a second data source. */
class DataSourcesManualTest {

    static class Example {
        @Bean(defaultCandidate = false)
        @ConfigurationProperties("app.sales")
        HikariDataSource salesDataSource() {
            return new HikariDataSource();
        }

        @Bean(defaultCandidate = false)
        JdbcTransactionManager salesTransactions(@Qualifier("salesDataSource") DataSource sales) {
            return new JdbcTransactionManager(sales);
        }
    }

    static class OwnConnection {
        @Bean
        QueryConnection salesQueryConnection(
                @Qualifier("salesQueryConnectionBuilder") QueryConnection.Builder builder) {
            return builder.nameComment(true).build();
        }
    }

    static class Openings {
        private final QueryConnection sales;

        Openings(@Qualifier("salesQueryConnection") QueryConnection sales) {
            this.sales = sales;
        }

        @Transactional("salesTransactions")
        public void open(List<Integer> ids) {
            ids.forEach(id -> sales.insertInto(SHOP).set(SHOP.id, id).executeInsert());
        }
    }

    @Test
    void aSecondDatabaseStandsBesideSpringBootsOwn() throws IOException {
        try (Scratch sales = new Scratch(Dialect.SQLITE)) {
            Shops.APP
                    .withUserConfiguration(Example.class, OwnConnection.class)
                    .withBean(Openings.class)
                    .withPropertyValues("app.sales.jdbc-url=" + sales.url())
                    .run(context -> {
                        Openings openings = context.getBean(Openings.class);
                        openings.open(List.of(1));
                        assertThatThrownBy(() -> openings.open(List.of(2, 1)))
                                .isInstanceOf(DuplicateKeyException.class);
                        assertThat(Shops.ids(context.getBean("salesDataSource", DataSource.class)))
                                .containsExactly(1);
                        QueryConnection main = context.getBean(QueryConnection.class);
                        assertThat(main.dialect()).isEqualTo(Dialect.H2);
                        assertThat(main.selectFrom(SHOP).select(SHOP.id).executeSelectMany())
                                .isEmpty();
                    });
        }
    }
}
