package dev.rowloom.spring;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.spring.internal.mvc.BareBrackets;
import dev.rowloom.spring.internal.mvc.CatchAllGuard;
import dev.rowloom.spring.internal.mvc.InvalidQueryAdvice;
import dev.rowloom.spring.internal.mvc.PickedMapAdvice;
import dev.rowloom.spring.internal.mvc.SearchRequestResolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * In Spring MVC, binds a {@link SearchRequest} argument, and answers an {@link InvalidQueryException} with a 400 problem
 * detail unless one of the application's own exception handlers names that class. If a controller has such an argument, it also lets Tomcat take bare brackets in a query string.
 */
@AutoConfiguration
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(RequestMappingHandlerAdapter.class)
public final class RowloomWebAutoConfiguration {

    RowloomWebAutoConfiguration() {}

    @Bean
    InvalidQueryAdvice rowloomInvalidQueryAdvice() {
        return new InvalidQueryAdvice();
    }

    @Bean
    PickedMapAdvice rowloomPickedMapAdvice() {
        return new PickedMapAdvice();
    }

    @Bean
    CatchAllGuard rowloomCatchAllGuard(
            ApplicationContext context,
            InvalidQueryAdvice advice,
            @Qualifier("handlerExceptionResolver") ObjectProvider<HandlerExceptionResolver> springs) {
        return new CatchAllGuard(context, advice, springs);
    }

    @Bean
    static BeanFactoryPostProcessor rowloomBracketsInSearches(ConfigurableEnvironment environment) {
        return beans -> BareBrackets.allowForSearches(beans, environment);
    }

    /** A resolver added the usual way would come after that of RequestBody, which reads decimals as doubles. */
    @Bean
    static BeanPostProcessor rowloomSearchRequests(ObjectProvider<QueryConnection> connections) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (bean instanceof RequestMappingHandlerAdapter adapter) {
                    List<HandlerMethodArgumentResolver> resolvers =
                            new ArrayList<>(Objects.requireNonNull(adapter.getArgumentResolvers()));
                    resolvers.add(0, new SearchRequestResolver(connections));
                    adapter.setArgumentResolvers(resolvers);
                }
                return bean;
            }
        };
    }
}
