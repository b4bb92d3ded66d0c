package dev.rowloom.spring.web;

import dev.rowloom.resource.Resources;
import dev.rowloom.spi.model.ResourcesModel;
import dev.rowloom.spi.web.JsonApi;
import dev.rowloom.spring.ResourceAutoConfiguration;
import dev.rowloom.spring.internal.jsonapi.JsonApiProperties;
import dev.rowloom.spring.internal.jsonapi.JsonApiRoutes;
import dev.rowloom.spring.internal.jsonapi.UnknownRoutes;
import dev.rowloom.spring.internal.mvc.BareBrackets;
import dev.rowloom.spring.internal.openapi.OpenApiPaths;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * Serves the {@link Resources} bean as JSON:API 1.1 in Spring MVC, but only if {@code rowloom.json-api.path} is set. It
 * then also lets Tomcat take bare brackets in a query string.
 */
@AutoConfiguration(after = ResourceAutoConfiguration.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(RequestMappingHandlerMapping.class)
@Conditional(JsonApiAutoConfiguration.PathIsSet.class)
@ConditionalOnSingleCandidate(Resources.class)
@EnableConfigurationProperties(JsonApiProperties.class)
public final class JsonApiAutoConfiguration {

    JsonApiAutoConfiguration() {}

    @Bean
    JsonApiRoutes rowloomJsonApiRoutes(
            Resources resources,
            JsonApiProperties properties,
            ObjectProvider<ResourceRequestBinder> binders,
            @Qualifier("requestMappingHandlerMapping") ObjectProvider<RequestMappingHandlerMapping> mapping) {
        return new JsonApiRoutes(resources, properties, binders, mapping);
    }

    @Bean
    UnknownRoutes rowloomJsonApiUnknownRoutes(JsonApiProperties properties) {
        return new UnknownRoutes(properties.prefix());
    }

    @Bean
    static BeanFactoryPostProcessor rowloomBracketsInQueries(ConfigurableEnvironment environment) {
        return beans -> BareBrackets.allow(environment);
    }

    /** A blank path, as from an empty variable, must not serve everything at the root. */
    static final class PathIsSet implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            String path = context.getEnvironment()
                    .getProperty("rowloom.json-api.path", "")
                    .strip();
            return !path.isEmpty() && !path.equalsIgnoreCase("false");
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(GlobalOpenApiCustomizer.class)
    static class OpenApi {
        @Bean
        GlobalOpenApiCustomizer rowloomJsonApiDescription(Resources resources, JsonApiProperties properties) {
            return document -> new OpenApiPaths(document, resources.unwrap(ResourcesModel.class))
                    .describe(properties.prefix(), JsonApi.of(resources).routes());
        }
    }
}
