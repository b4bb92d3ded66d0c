package dev.rowloom.spring;

import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.spring.Shops.SHOP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.Resources;
import dev.rowloom.spring.web.ResourceRequestBinder;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator;
import org.springframework.aop.support.AopUtils;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;

/** Spring AOP around the connection and the resources. */
class ProxyTest {

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void adviceSeesEachCallOfJsonApi(boolean byClass) {
        Variable<Integer, NumberExpr<Integer>> least = variable("least", INT);
        List<String> calls = new CopyOnWriteArrayList<>();
        new WebApplicationContextRunner()
                .withPropertyValues(Shops.PLAIN)
                .withPropertyValues(
                        "rowloom.json-api.path=/api",
                        "spring.sql.init.mode=always",
                        "spring.sql.init.schema-locations=classpath:flyway/V1__shop.sql")
                .withConfiguration(AutoConfigurations.of(Shops.Application.class))
                .withBean(
                        "shops",
                        Resource.class,
                        () -> Resource.of("shops", SHOP).scope(shop -> shop.id.ge(least.value())))
                .withBean(ResourceRequestBinder.class, () -> (resources, request) -> resources.bind(least, 2))
                .withBean("audit", MethodInterceptor.class, () -> call -> {
                    calls.add(call.getMethod().getName());
                    return call.proceed();
                })
                .withBean(BeanNameAutoProxyCreator.class, () -> {
                    BeanNameAutoProxyCreator creator = new BeanNameAutoProxyCreator();
                    creator.setBeanNames("queryConnection", "rowloomResources");
                    creator.setInterceptorNames("audit");
                    creator.setProxyTargetClass(byClass);
                    return creator;
                })
                .run(context -> {
                    QueryConnection db = context.getBean(QueryConnection.class);
                    assertThat(List.of(db, context.getBean(Resources.class))).allMatch(AopUtils::isAopProxy);
                    db.executeBatch(Stream.of(1, 2)
                            .map(id -> db.insertInto(SHOP).set(SHOP.id, id))
                            .toList());
                    MockMvc mvc = MockMvcBuilders.webAppContextSetup(context).build();

                    assertThat(mvc.perform(MockMvcRequestBuilders.get("/api/shops"))
                                    .andReturn()
                                    .getResponse()
                                    .getContentAsString())
                            .contains("/api/shops/2")
                            .doesNotContain("/api/shops/1");
                    assertThat(calls)
                            .filteredOn(name -> !name.matches("unwrap|dialect"))
                            .containsExactly("insertInto", "insertInto", "executeBatch", "bind", "query");
                });
    }

    @Test
    void aWrapperDoesNotHideAHandMadeConnection() {
        DataSource dataSource = Shops.embedded();
        Shops.ALONE
                .withBean(DataSource.class, () -> dataSource)
                .withBean("db", QueryConnection.class, () ->
                        (QueryConnection) new ProxyFactory(QueryConnection.of(dataSource)).getProxy())
                .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining("RowFilter"));
    }
}
