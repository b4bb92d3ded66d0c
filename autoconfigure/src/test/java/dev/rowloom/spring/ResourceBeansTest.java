package dev.rowloom.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.resource.Resource;
import dev.rowloom.resource.Resources;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** When resources are put together, and when they are served. */
class ResourceBeansTest {

    private static final WebApplicationContextRunner WEB = new WebApplicationContextRunner()
            .withPropertyValues(Shops.PLAIN)
            .withConfiguration(AutoConfigurations.of(Shops.Application.class))
            .withBean("shops", Resource.class, () -> Resource.of("shops", Shops.SHOP));

    private static List<String> routes(ApplicationContext context) {
        return context
                .getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
                .getHandlerMethods()
                .keySet()
                .stream()
                .flatMap(info -> info.getPatternValues().stream())
                .filter(pattern -> pattern.contains("shops"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"unrelated=1", "rowloom.json-api.path=", "rowloom.json-api.path=false"})
    void nothingIsServedUntilThereIsAPath(String property) {
        WEB.withPropertyValues(property).run(context -> {
            assertThat(context).hasSingleBean(Resources.class);
            assertThat(routes(context)).isEmpty();
            assertThat(context.getEnvironment().getProperty("server.tomcat.relaxed-query-chars"))
                    .isNull();
        });
    }

    @ParameterizedTest
    @CsvSource({"/, ''", "/v1/data/, /v1/data"})
    void aPathServesThem(String path, String prefix) {
        WEB.withPropertyValues("rowloom.json-api.path=" + path)
                .run(context -> assertThat(routes(context))
                        .containsExactlyInAnyOrder(prefix + "/shops", prefix + "/shops/{id}"));
    }

    @Test
    void mistakesStopTheStart() {
        WEB.withPropertyValues("rowloom.json-api.path=/api/**")
                .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining("plain path"));
        WEB.withPropertyValues("rowloom.json-api.path=/api", "rowloom.json-api.custom-parameters=filter[x]")
                .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining("outside a-z"));
        WEB.withBean("again", Resource.class, () -> Resource.of("shops", Shops.SHOP))
                .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining("Two resources"));
    }
}
