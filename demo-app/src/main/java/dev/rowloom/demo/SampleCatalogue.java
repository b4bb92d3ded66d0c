package dev.rowloom.demo;

import java.util.List;
import javax.sql.DataSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.jdbc.init.DataSourceScriptDatabaseInitializer;
import org.springframework.boot.sql.init.DatabaseInitializationMode;
import org.springframework.boot.sql.init.DatabaseInitializationSettings;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Fills the embedded database that the demo gets when it is given no URL. A database that is named is left alone. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty(name = "spring.datasource.url", havingValue = "never matched", matchIfMissing = true)
class SampleCatalogue {

    @Bean
    DataSourceScriptDatabaseInitializer sampleCatalogueLoader(DataSource dataSource) {
        DatabaseInitializationSettings settings = new DatabaseInitializationSettings();
        settings.setMode(DatabaseInitializationMode.EMBEDDED);
        // The table classes are generated from these. A database that is always new needs no history of them.
        settings.setSchemaLocations(List.of("classpath:db/migration/V*.sql"));
        settings.setDataLocations(List.of("classpath:sample/data.sql"));
        return new DataSourceScriptDatabaseInitializer(dataSource, settings);
    }
}
