package dev.rowloom.spring;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.spring.Shops.ALONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.spring.sample.StoreApplication;
import dev.rowloom.table.Table;
import java.util.List;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.Banner;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.support.GenericApplicationContext;

/** What stops a start, and what Spring Boot then prints. */
@ExtendWith(OutputCaptureExtension.class)
class StartupFailuresTest {

    @ImportAutoConfiguration(RowloomAutoConfiguration.class)
    static class Minimal {}

    record Needs(QueryConnection db) {}

    record NeedsOther(@Qualifier("misspelt") QueryConnection db) {}

    static final class Wrong {
        static final class Shop extends Table<Shop> {
            Shop() {
                super("shop", Shop::new);
                primaryKey("id", STRING);
                column("name", STRING);
                column("city", STRING);
            }
        }

        static final class Yearly extends Table<Yearly> {
            Yearly(int year) {
                super("sale_" + year, () -> new Yearly(year));
                primaryKey("id", INT);
            }
        }

        static final Yearly SALE_2020 = new Yearly(2020);
    }

    private static void fails(Consumer<GenericApplicationContext> beans, String... arguments) {
        SpringApplication application = new SpringApplication(Minimal.class);
        application.setWebApplicationType(WebApplicationType.NONE);
        application.setBannerMode(Banner.Mode.OFF);
        application.addInitializers(context -> beans.accept((GenericApplicationContext) context));
        assertThatThrownBy(() -> application.run(arguments).close()).isInstanceOf(RuntimeException.class);
    }

    private static String report(CapturedOutput log) {
        assertThat(log.getOut()).contains("APPLICATION FAILED TO START");
        return log.getOut().substring(log.getOut().lastIndexOf("APPLICATION FAILED TO START"));
    }

    private static void addDataSource(GenericApplicationContext context, String name) {
        context.registerBean(name, DataSource.class, Shops::embedded);
    }

    @Test
    void aConnectionThatCannotBeInjectedIsExplained(CapturedOutput log) {
        fails(context -> context.registerBean(Needs.class));
        assertThat(report(log)).contains("has no DataSource", "spring.datasource.url");
        fails(context -> {
            addDataSource(context, "one");
            addDataSource(context, "two");
            context.registerBean(Needs.class);
        });
        assertThat(report(log)).contains("none is primary", "[oneQueryConnection, twoQueryConnection]", "@Primary");
        fails(context -> {
            addDataSource(context, "one");
            context.registerBean(NeedsOther.class);
        });
        assertThat(report(log)).contains("misspelt", "[oneQueryConnection]");
    }

    @Test
    void aBadDialectIsExplained(CapturedOutput log) {
        for (String property : new String[] {"rowloom.dialect", "rowloom.datasources.one.dialect"}) {
            fails(context -> addDataSource(context, "one"), "--" + property + "=postgres");
            assertThat(report(log)).contains("no dialect \"postgres\"", property, "postgresql, mysql", "sql-server");
        }
        fails(context -> {
            context.registerBean(DataSource.class, StartupTest::unknown);
            context.registerBean(
                    Detected.class,
                    () -> new Detected(context.getBean(QueryConnection.class).dialect()));
        });
        assertThat(report(log)).contains("\"Abacus\"", "Check the data source's URL");
    }

    record Detected(Object dialect) {}

    @Test
    void everyDifferenceInTheSchemaIsListed(CapturedOutput log) {
        fails(
                context -> addDataSource(context, "dataSource"),
                "--rowloom.verify-schema=true",
                "--rowloom.tables=" + Wrong.class.getCanonicalName());
        assertThat(report(log))
                .containsSubsequence(
                        "data source \"dataSource\"",
                        "sale_2020: the table is missing",
                        "shop.city: the column is missing",
                        "shop.id: it is declared as STRING, but its type is integer",
                        "shop.name: it is declared as required",
                        "Migrate the database");
    }

    @Test
    void byDefaultTheTableBeansAndTheApplicationsPackagesAreVerified() {
        var verifying = ALONE.withPropertyValues("rowloom.verify-schema=true")
                .withInitializer(context -> AutoConfigurationPackages.register(
                        (BeanDefinitionRegistry) context.getBeanFactory(), StoreApplication.class.getPackageName()));
        verifying
                .withBean(DataSource.class, Shops::embedded)
                .run(context -> assertThat(context).hasNotFailed());
        verifying
                .withBean(DataSource.class, () -> Scratch.pool("jdbc:h2:mem:"))
                .withBean(Wrong.Yearly.class, () -> new Wrong.Yearly(1999))
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("shop: the table is missing", "sale_1999: the table is missing"));
    }

    @Test
    void verificationWaitsForMigrationsEvenWithLazyBeans() {
        Shops.BARE
                .withInitializer(context ->
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
                .withPropertyValues(
                        "spring.flyway.enabled=true",
                        "spring.flyway.locations=classpath:flyway",
                        "rowloom.verify-schema=true",
                        "rowloom.tables=" + Shops.class.getName() + "," + Wrong.Shop.class.getName())
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContaining("shop.city")
                        .hasMessageNotContaining("table is missing"));
    }

    @Test
    void aVerificationOfNothingIsAnError() {
        var two = ALONE.withUserConfiguration(DataSourcesTest.Two.class);
        two.withPropertyValues("rowloom.verify-schema=true", "rowloom.tables=com.example.misspelt")
                .run(context -> assertThat(context).getFailure().hasMessageContaining("com.example.misspelt"));
        two.withPropertyValues(
                        "rowloom.datasources.sales-eu.verify-schema=true", "rowloom.tables=" + Shops.class.getName())
                .run(context ->
                        assertThat(context).getFailure().hasMessageContaining("rowloom.datasources.sales-eu.tables"));
    }

    static final class Rate extends Table<Rate> {
        Rate() {
            super("rate", Rate::new);
            primaryKey("id", INT);
        }
    }

    static final class Constants {
        static final Rate RATES = new Rate().withRows(List.of(new Shops.Draft(7)));
    }

    @Test
    void aClassThatOnlyShapesConstantRowsIsNotLookedFor() {
        var verifying =
                ALONE.withBean(DataSource.class, Shops::embedded).withPropertyValues("rowloom.verify-schema=true");
        String tables = "rowloom.tables=" + Rate.class.getName();
        verifying
                .withPropertyValues(tables + "," + Constants.class.getName())
                .run(context -> assertThat(context.getBean(QueryConnection.class)
                                .selectFrom(Constants.RATES)
                                .select(Constants.RATES.into(Shops.Draft.class))
                                .executeSelectMany())
                        .containsExactly(new Shops.Draft(7)));
        verifying
                .withPropertyValues(tables)
                .run(context -> assertThat(context).getFailure().hasMessageContaining("rate: the table is missing"));
    }
}
