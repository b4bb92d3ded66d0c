package dev.rowloom.spring.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.spring.sample.ShopQueries.Named;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.annotation.Transactional;

/** The tests of Spring Boot's own slices, whose annotations are in other packages in 3.5 and in 4. */
final class BootSlices {

    /** The methods of JdbcConnectionDetails, which has moved too. */
    abstract static class Service {
        public String getJdbcUrl() {
            return "jdbc:sqlite:file:service?mode=memory&cache=shared";
        }

        public String getUsername() {
            return "";
        }

        public String getPassword() {
            return "";
        }
    }

    @TestPropertySource(
            properties = {
                StoreApplication.MIGRATIONS,
                StoreApplication.NO_LIQUIBASE,
                "spring.jpa.hibernate.ddl-auto=none",
                "spring.jpa.show-sql=false"
            })
    @Import(ShopQueries.class)
    @Transactional // Spring looks for it where a method is declared
    abstract static class Any {
        @Autowired
        ShopQueries shops;

        @Autowired
        DataSource dataSource;

        @Test
        void aWriteJoinsTheTestsTransaction() {
            shops.open(1, "Loom");
            assertThat(shops.all()).containsExactly(new Named(1, "Loom"));
            TestTransaction.end();
            assertThat(shops.all()).isEmpty();
        }
    }

    abstract static class WithJpa extends Any {
        @PersistenceContext
        EntityManager entities;

        @Test
        void jpaJdbcClientAndRowloomShareOneTransaction() {
            StoreApplication.ShopEntity entity = new StoreApplication.ShopEntity();
            entity.id = 1;
            entity.name = "JPA";
            entities.persist(entity);
            assertThat(shops.all()).as("before a flush").isEmpty();
            entities.flush();
            JdbcClient jdbc = JdbcClient.create(dataSource);
            jdbc.sql("insert into shop values (2, 'JDBC')").update();
            shops.open(3, "Rowloom");
            assertThat(shops.all()).map(Named::name).containsExactly("JPA", "JDBC", "Rowloom");
            assertThat(entities.find(StoreApplication.ShopEntity.class, 3).name).isEqualTo("Rowloom");
            assertThat(jdbc.sql("select id from shop").query().singleColumn()).hasSize(3);
            TestTransaction.end();
            assertThat(shops.all()).isEmpty();
        }
    }

    /** A container with ServiceConnection becomes a bean of connection details, as this test has. */
    @TestPropertySource(properties = "spring.datasource.url=jdbc:h2:mem:ignored")
    abstract static class WithConnectionDetails extends Any {
        @Test
        void theServiceWinsOverTheProperties(@Autowired QueryConnection db) {
            assertThat(db.dialect()).isEqualTo(Dialect.SQLITE);
        }
    }

    private BootSlices() {}
}
