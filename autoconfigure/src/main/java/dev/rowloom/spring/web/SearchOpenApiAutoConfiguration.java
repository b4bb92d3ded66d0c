package dev.rowloom.spring.web;

import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.spring.internal.openapi.SearchDescription;
import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;

/** Where springdoc is present, describes a {@link SearchRequest} argument as the query string or the body that it binds. */
@AutoConfiguration
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(SpringDocUtils.class)
public final class SearchOpenApiAutoConfiguration {

    SearchOpenApiAutoConfiguration() {}

    @Bean
    SearchDescription rowloomSearchDescription() {
        SpringDocUtils.getConfig().addRequestWrapperToIgnore(SearchRequest.class);
        return new SearchDescription();
    }
}
