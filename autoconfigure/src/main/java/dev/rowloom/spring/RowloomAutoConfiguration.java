package dev.rowloom.spring;

import dev.rowloom.QueryConnection;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.fragment.Fragment;
import dev.rowloom.statement.QueryCustomizer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.sql.init.dependency.DatabaseInitializationDependencyConfigurer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Scope;
import org.springframework.jdbc.support.SQLExceptionTranslator;
import org.springframework.transaction.PlatformTransactionManager;

/**
 * Gives the application's single or primary data source a {@link QueryConnection}, unless the application has its own.
 * Beans of type {@link QueryCustomizer} and {@link QueryListener} apply in their order, and those of type
 * {@link Fragment} are registered under their names. To make its own, the application injects the prepared
 * {@link QueryConnection.Builder}, whose connections join Spring's transactions.
 */
@AutoConfiguration(
        afterName = {
            "org.springframework.boot.autoconfigure.jdbc.DataSourceAutoConfiguration", // Spring Boot 3.5
            "org.springframework.boot.autoconfigure.jdbc.JndiDataSourceAutoConfiguration",
            "org.springframework.boot.autoconfigure.jdbc.XADataSourceAutoConfiguration",
            "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration", // Spring Boot 4
            "org.springframework.boot.jdbc.autoconfigure.JndiDataSourceAutoConfiguration",
            "org.springframework.boot.jdbc.autoconfigure.XADataSourceAutoConfiguration"
        })
@ConditionalOnSingleCandidate(DataSource.class)
@EnableConfigurationProperties(RowloomProperties.class)
@Import(DatabaseInitializationDependencyConfigurer.class)
public final class RowloomAutoConfiguration {

    RowloomAutoConfiguration() {}

    // Transaction managers and registries are looked up on first use, since they may depend on beans that query.
    @Bean
    @Scope(ConfigurableListableBeanFactory.SCOPE_PROTOTYPE)
    @ConditionalOnMissingBean
    QueryConnection.Builder queryConnectionBuilder(
            DataSource dataSource,
            RowloomProperties properties,
            ConfigurableListableBeanFactory beans,
            ObjectProvider<PlatformTransactionManager> transactionManagers,
            ObjectProvider<SQLExceptionTranslator> translator,
            ObjectProvider<ObservationRegistry> observations,
            ObjectProvider<MeterRegistry> meters,
            ObjectProvider<QueryCustomizer> customizers,
            ObjectProvider<QueryListener> listeners) {
        SpringExceptions exceptions = new SpringExceptions(translator.getIfUnique());
        QueryConnection.Builder builder =
                QueryConnection.builder(new SpringConnections(dataSource, transactionManagers, exceptions));
        configure(builder, properties);
        builder.listener(
                new QueryObserver(beans.resolveNamedBean(DataSource.class).getBeanName(), observations, meters));
        RowloomProperties.Logging logging = properties.logging();
        if (logging.sql() || logging.slowThreshold() != null) {
            builder.listener(new QueryLogger(logging));
        }
        listeners.orderedStream().forEach(builder::listener);
        customizers.orderedStream().forEach(builder::customizer);
        // Not getBeansOfType, which would leave out a bean that is in a cycle without a word.
        for (String name : beans.getBeanNamesForType(Fragment.class)) {
            builder.fragment(name, beans.getBean(name, Fragment.class));
        }
        return builder;
    }

    @Bean
    @ConditionalOnMissingBean
    QueryConnection queryConnection(QueryConnection.Builder builder) {
        return builder.build();
    }

    private static void configure(QueryConnection.Builder builder, RowloomProperties properties) {
        if (properties.dialect() != null) {
            builder.dialect(properties.dialect());
        }
        if (properties.queryTimeout() != null) {
            builder.queryTimeout(properties.queryTimeout());
        }
        builder.fetchSize(properties.fetchSize())
                .allowEmptyString(properties.allowEmptyString())
                .nameComment(properties.nameComment())
                .showValues(properties.logging().parameters());
    }
}
