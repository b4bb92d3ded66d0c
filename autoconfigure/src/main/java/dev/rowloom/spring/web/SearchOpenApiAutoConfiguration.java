package dev.rowloom.spring.web;

import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.spring.internal.openapi.PageOutline;
import dev.rowloom.spring.internal.openapi.SearchDescription;
import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;

/** Where springdoc is present, describes each handler with a {@link SearchRequest} argument by the projection that it searches: its query string or body, and its page. */
@AutoConfiguration
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(SpringDocUtils.class)
public final class SearchOpenApiAutoConfiguration {

    SearchOpenApiAutoConfiguration() {}

    @Bean
    SearchDescription rowloomSearchDescription(ConfigurableListableBeanFactory beans) {
        SpringDocUtils.getConfig()
                .addRequestWrapperToIgnore(SearchRequest.class)
                .replaceWithClass(SearchPage.class, PageOutline.class);
        return new SearchDescription(beans);
    }
}
