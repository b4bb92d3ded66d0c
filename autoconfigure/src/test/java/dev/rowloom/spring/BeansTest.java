package dev.rowloom.spring;

import static dev.rowloom.Dsl.arg;
import static dev.rowloom.Dsl.buildFragmentWithArgs;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.valueArg;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.spring.Shops.APP;
import static dev.rowloom.spring.Shops.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.fragment.Fragment;
import dev.rowloom.fragment.Fragment1;
import dev.rowloom.fragment.Fragment2;
import dev.rowloom.statement.QueryCustomizer;
import dev.rowloom.statement.Select;
import dev.rowloom.table.RowFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.SimpleThreadScope;
import org.springframework.core.annotation.Order;
import org.springframework.web.context.annotation.RequestScope;

/** Customizers, listeners and fragments as beans. */
class BeansTest {

    static class Hooks {
        final List<String> seen = new ArrayList<>();

        @Bean
        @Order(2)
        QueryCustomizer second() {
            return query -> query.beforeQuery(
                    rawFragment("/* " + query.kind() + " " + query.tables() + " " + query.metadata() + " */"));
        }

        @Bean
        @Order(1)
        QueryCustomizer first() {
            return query -> query.beforeQuery(rawFragment("/* first */")).queryExecutionMetadata("k", "v");
        }

        @Bean
        QueryListener listener() {
            return execution -> outcome -> seen.add(execution.sql().text() + ": " + outcome.rows());
        }

        @Bean
        Fragment2<Expr<Integer>, Integer, Condition> multipleOf() {
            return buildFragmentWithArgs(arg(INT), valueArg(INT))
                    .as((number, divisor) -> fragmentWithType(BOOLEAN).sql("mod({0}, {1}) = 0", number, divisor));
        }
    }

    static class Broken {
        @Bean
        Fragment1<Expr<Integer>, Condition> isEven() {
            return buildFragmentWithArgs(arg(INT))
                    .as(number -> fragmentWithType(BOOLEAN).sql("mod({1}, 2) = 0", number));
        }
    }

    @Test
    void customizersApplyInOrderToEveryStatementAndListenersSeeThem() {
        APP.withUserConfiguration(Hooks.class).run(context -> {
            QueryConnection db = context.getBean(QueryConnection.class);
            Shops.add(db, 1);
            db.selectFrom(SHOP).select(SHOP.id).executeSelectMany();
            assertThat(context.getBean(Hooks.class).seen)
                    .containsExactly(
                            "/* first */ /* INSERT [shop] {k=v} */ insert into shop (id) values (?): 1",
                            "/* first */ /* SELECT [shop] {k=v} */ select shop.id as result from shop: 1");
        });
    }

    @Test
    void fragmentsAreRegisteredByBeanName() {
        APP.withUserConfiguration(Hooks.class)
                .run(context -> assertThat(
                                context.getBean(QueryConnection.class).fragments())
                        .containsExactly(entry("multipleOf", context.getBean(Fragment.class))));
    }

    @Test
    void aFragmentIsAFilterOperatorOnlyIfThePropertyNamesIt() {
        Function<ApplicationContext, Condition> filter = context -> context.getBean(QueryConnection.class)
                .dynamicConditionFor(Shops.SHOP.allColumns())
                .withJson("{\"id\": {\"multipleOf\": 2}}");
        ApplicationContextRunner application = APP.withUserConfiguration(Hooks.class);
        application.run(context ->
                assertThatThrownBy(() -> filter.apply(context)).hasMessageContaining("no operator \"multipleOf\""));
        application.withPropertyValues("rowloom.filter-operators=multipleOf").run(context -> {
            QueryConnection db = context.getBean(QueryConnection.class);
            List.of(1, 2).forEach(id -> Shops.add(db, id));
            assertThat(db.selectFrom(Shops.SHOP)
                            .where(filter.apply(context))
                            .select(Shops.SHOP.id)
                            .executeSelectMany())
                    .containsExactly(2);
        });
        application
                .withPropertyValues("rowloom.filter-operators=multiple")
                .run(context -> assertThat(context).getFailure().hasMessageContaining("no registered fragment"));
    }

    @Test
    void aBrokenFragmentStopsTheStartAndNamesItsBean() {
        APP.withUserConfiguration(Broken.class)
                .run(context ->
                        assertThat(context).getFailure().hasMessageContainingAll("'isEven'", "mod({1}, 2) = 0"));
    }

    static class Cyclic {
        private final Dialect dialect;

        Cyclic(QueryConnection db) {
            this.dialect = db.dialect();
        }

        @Bean
        Fragment1<Expr<Integer>, Condition> isZero() {
            return buildFragmentWithArgs(arg(INT))
                    .as(number ->
                            fragmentWithType(BOOLEAN).on(dialect, "{0} = 0").sql("0 = {0}", number));
        }
    }

    @Test
    void aHookBeanThatNeedsTheConnectionStopsTheStartAndIsNotLeftOut() {
        APP.withUserConfiguration(Cyclic.class)
                .run(context -> assertThat(context).getFailure().hasMessageContaining("circular"));
    }

    static class Filters {

        int tenant = 1;

        @Bean(defaultCandidate = false)
        RowFilter tenants() {
            return RowFilter.tenant(() -> tenant, SHOP.id);
        }

        @Bean
        RowFilter named() {
            return RowFilter.where(SHOP, shop -> shop.name.isNotNull());
        }
    }

    @Test
    void everyRowFilterBeanApplies() {
        APP.withUserConfiguration(Filters.class).run(context -> {
            QueryConnection db = context.getBean(QueryConnection.class);
            Select<Integer> ids = db.selectFrom(SHOP).select(SHOP.id);
            db.insertInto(SHOP).set(SHOP.name, "first").executeInsert();
            assertThat(ids.executeSelectMany()).containsExactly(1);
            context.getBean(Filters.class).tenant = 2;
            db.insertInto(SHOP).executeInsert();
            assertThat(ids.executeSelectMany()).isEmpty();
            assertThat(ids.withoutRowFilter(context.getBean("named", RowFilter.class))
                            .executeSelectMany())
                    .containsExactly(2);
        });
    }

    static class ScopedHooks {
        @Bean
        @Order(0)
        @RequestScope
        QueryCustomizer perRequest() {
            return query -> query.beforeQuery(rawFragment("/* request */"));
        }
    }

    static class ScopedFilter {
        @Bean
        @RequestScope
        RowFilter tenants() {
            return RowFilter.tenant(() -> 1, SHOP.id);
        }
    }

    static class ScopedFragment {
        @Bean
        @RequestScope
        Fragment1<Expr<Integer>, Condition> isZero() {
            return buildFragmentWithArgs(arg(INT))
                    .as(number -> fragmentWithType(BOOLEAN).sql("0 = {0}", number));
        }
    }

    @Test
    void aScopedCustomizerAppliesOnceAndInItsOrder() {
        APP.withUserConfiguration(Hooks.class, ScopedHooks.class).run(context -> {
            // The scope is not there during the start, as a request is not.
            context.getBeanFactory().registerScope("request", new SimpleThreadScope());
            Shops.add(context.getBean(QueryConnection.class), 1);
            assertThat(context.getBean(Hooks.class).seen)
                    .containsExactly(
                            "/* request */ /* first */ /* INSERT [shop] {k=v} */ insert into shop (id) values (?): 1");
        });
    }

    @Test
    void aScopedFilterOrFragmentStopsTheStartWithTheRemedy() {
        APP.withUserConfiguration(ScopedFilter.class)
                .run(context ->
                        assertThat(context).getFailure().hasMessageContainingAll("\"tenants\"", "Scope the supplier"));
        APP.withUserConfiguration(ScopedFragment.class)
                .run(context -> assertThat(context).getFailure().hasMessageContainingAll("\"isZero\"", "singleton"));
    }
}
