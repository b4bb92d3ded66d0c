package dev.rowloom.spring;

import dev.rowloom.QueryConnection;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.Resources;
import java.util.List;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;

/** Puts the application's {@link Resource} beans together as {@link Resources}, unless it has its own. */
@AutoConfiguration(after = RowloomAutoConfiguration.class)
@ConditionalOnBean(Resource.class)
@ConditionalOnSingleCandidate(QueryConnection.class)
public final class ResourceAutoConfiguration {

    ResourceAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    Resources rowloomResources(QueryConnection db, List<Resource<?>> resources) {
        return Resources.of(db, resources);
    }
}
