package dev.rowloom.spring;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.spring.Shops.ALONE;
import static dev.rowloom.spring.Shops.APP;
import static dev.rowloom.spring.Shops.BARE;
import static dev.rowloom.spring.Shops.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import jakarta.annotation.PostConstruct;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.CannotGetJdbcConnectionException;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class StartupTest {

    @Test
    void givesTheDataSourceAConnectionAndDetectsItsDialect() {
        APP.run(context -> {
            QueryConnection db = context.getBean(QueryConnection.class);
            assertThat(db.dialect()).isEqualTo(Dialect.H2);
            assertThat(db.selectFrom(SHOP).select(countAll()).executeSelectOne())
                    .isZero();
        });
    }

    @Test
    void backsOffWithNoDataSourceAndForTheApplicationsOwnBean() {
        ALONE.run(context -> assertThat(context).hasNotFailed().doesNotHaveBean(QueryConnection.class));
        QueryConnection own = QueryConnection.offline(Dialect.ORACLE);
        APP.withBean(QueryConnection.class, () -> own)
                .run(context ->
                        assertThat(context).getBean(QueryConnection.class).isSameAs(own));
    }

    @ParameterizedTest
    @CsvSource({"sql-server, SQL_SERVER", "postgresql, POSTGRESQL", "MariaDB, MARIADB"})
    void thePropertyWinsOverDetection(String property, Dialect dialect) {
        APP.withPropertyValues("rowloom.dialect=" + property)
                .run(context -> assertThat(
                                context.getBean(QueryConnection.class).dialect())
                        .isEqualTo(dialect));
    }

    @Test
    void startsWhileTheDatabaseIsDownAndDetectsOnceItIsUp(@TempDir Path folder) {
        Path missing = folder.resolve("later");
        BARE.withPropertyValues("spring.datasource.url=jdbc:sqlite:" + missing.resolve("shop.db"))
                .run(context -> {
                    QueryConnection db = context.getBean(QueryConnection.class);
                    assertThatThrownBy(db::dialect).isInstanceOf(CannotGetJdbcConnectionException.class);
                    Files.createDirectory(missing);
                    assertThat(db.dialect()).isEqualTo(Dialect.SQLITE);
                });
    }

    @Test
    void anUnknownDatabaseSaysWhichPropertyToSet() {
        ALONE.withBean(DataSource.class, StartupTest::unknown)
                .run(context -> assertThatThrownBy(context.getBean(QueryConnection.class)
                                .selectFrom(SHOP)
                                .select(SHOP.id)::executeSelectMany)
                        .hasMessageContainingAll("Abacus", "rowloom.dialect", "sql-server"));
    }

    static DataSource unknown() {
        return new DelegatingDataSource(new DriverManagerDataSource("jdbc:h2:mem:")) {
            @Override
            public Connection getConnection() throws SQLException {
                Connection real = super.getConnection();
                DatabaseMetaData renamed =
                        answering(DatabaseMetaData.class, real.getMetaData(), "getDatabaseProductName", "Abacus");
                return answering(Connection.class, real, "getMetaData", renamed);
            }
        };
    }

    private static <T> T answering(Class<T> type, T real, String name, Object answer) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> method.getName().equals(name) ? answer : method.invoke(real, arguments)));
    }

    static final class EagerCounter {
        private final QueryConnection db;
        long count = -1;

        EagerCounter(QueryConnection db) {
            this.db = db;
        }

        @PostConstruct
        void count() {
            count = db.selectFrom(SHOP).select(countAll()).executeSelectOne();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spring.flyway.enabled=true spring.flyway.locations=classpath:flyway",
                "spring.liquibase.enabled=true spring.liquibase.analytics-enabled=false spring.liquibase.change-log=classpath:liquibase/changelog.sql",
                "spring.sql.init.schema-locations=classpath:flyway/V1__shop.sql"
            })
    void waitsForMigrations(String properties) {
        BARE.withPropertyValues(properties.split(" ", -1))
                .withBean(EagerCounter.class)
                .run(context ->
                        assertThat(context.getBean(EagerCounter.class).count).isZero());
    }

    @Test
    void otherPropertiesReachTheConnection() {
        APP.withPropertyValues("rowloom.allow-empty-string=true", "rowloom.name-comment=true")
                .run(context -> assertThat(context.getBean(QueryConnection.class)
                                .selectFrom(SHOP)
                                .where(SHOP.name.eqIfValue(""))
                                .select(SHOP.id)
                                .named("a b")
                                .toSql()
                                .text())
                        .endsWith("where shop.name = ? /*query_name='a%20b'*/"));
        APP.withPropertyValues("rowloom.fetch-size=-1")
                .run(context -> assertThat(context).getFailure().hasMessageContaining("fetch size is -1"));
    }
}
