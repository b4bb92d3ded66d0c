package dev.rowloom.spring;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Table;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;

/** The application under test: all of Spring Boot's auto-configuration, and one table. */
public final class Shops {

    static final class Shop extends Table<Shop> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr name = column("name", STRING.optional());

        Shop() {
            super("shop", Shop::new);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Application {}

    /** A record that is outside the packages of the application that uses it. */
    public record Draft(int id) {}

    static final Shop SHOP = new Shop();

    public static final String NO_JPA = "spring.autoconfigure.exclude="
            + "org.springframework.boot.autoconfigure.orm.jpa.HibernateJpaAutoConfiguration,"
            + "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration,"
            + "org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration";

    static final String[] PLAIN = {"spring.flyway.enabled=false", "spring.liquibase.enabled=false", NO_JPA};

    /** With no table. */
    static final ApplicationContextRunner BARE = new ApplicationContextRunner()
            .withPropertyValues(PLAIN)
            .withConfiguration(AutoConfigurations.of(Application.class));

    /** With an empty table on H2, unless a URL is set. */
    static final ApplicationContextRunner APP = BARE.withPropertyValues(
            "spring.sql.init.mode=always", "spring.sql.init.schema-locations=classpath:flyway/V1__shop.sql");

    /** Rowloom and nothing else, which starts much faster. */
    static final ApplicationContextRunner ALONE = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(RowloomAutoConfiguration.class, ReplicaAutoConfiguration.class));

    private Shops() {}

    /** Returns a new database on H2 with an empty table. */
    static DataSource embedded() {
        return new EmbeddedDatabaseBuilder()
                .setType(EmbeddedDatabaseType.H2)
                .generateUniqueName(true)
                .addScript("flyway/V1__shop.sql")
                .build();
    }

    static void add(QueryConnection db, int id) {
        db.insertInto(SHOP).set(SHOP.id, id).executeInsert();
    }

    static List<Integer> ids(DataSource dataSource) {
        return new JdbcTemplate(dataSource).queryForList("select id from shop order by id", Integer.class);
    }
}
