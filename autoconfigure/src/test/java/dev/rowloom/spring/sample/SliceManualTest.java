package dev.rowloom.spring.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.spring.sample.ShopQueries.Named;
import dev.rowloom.spring.test.RowloomTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.transaction.AfterTransaction;

@TestPropertySource(properties = {StoreApplication.MIGRATIONS, StoreApplication.NO_LIQUIBASE})
class SliceManualTest {

    @Nested
    @RowloomTest(properties = "rowloom.verify-schema=true")
    @Import(ShopQueries.class)
    class ShopQueriesTest {
        @Autowired
        ShopQueries shops;

        @Test
        void listsAShopThatWasOpened() {
            shops.open(1, "Loom");
            assertThat(shops.all()).containsExactly(new Named(1, "Loom"));
        }
    }

    @Nested
    @RowloomTest(properties = "rowloom.name-comment=true")
    @Import(ShopQueries.class)
    class Contents {
        @Autowired
        ApplicationContext context;

        @Test
        void onlyWhatShapesQueriesIsScanned() {
            ShopQueries shops = context.getBean(ShopQueries.class);
            shops.open(2, "Reel");
            assertThat(shops.cards()).extracting(card -> card.id).containsExactly(2);
            assertThat(shops.drafts()).hasSize(1);
            assertThat(context.getBean(Journal.class).statements)
                    .hasSize(3)
                    .allMatch(sql -> sql.startsWith("/* store */") && sql.contains("query_name"));
            assertThat(context.getBeanDefinitionNames())
                    .anyMatch(name -> name.endsWith(".ServiceConnectionAutoConfiguration"))
                    .doesNotContain("mailer", "dispatcherServlet", "entityManagerFactory", "rowloomReplicaRouting");
        }

        @AfterTransaction
        void itsWritesAreRolledBack() {
            assertThat(context.getBean(JdbcClient.class)
                            .sql("select id from shop")
                            .query()
                            .singleColumn())
                    .isEmpty();
        }
    }
}
