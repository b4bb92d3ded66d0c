package dev.rowloom.spring;

import dev.rowloom.QueryConnection;
import dev.rowloom.dynamic.FieldNaming;
import dev.rowloom.execution.JsonConverter;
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
import org.springframework.core.env.Environment;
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
            ObjectProvider<QueryListener> listeners,
            ObjectProvider<FieldNaming> ownNaming,
            ObjectProvider<JsonConverter> ownConverter,
            Environment environment) {
        SpringExceptions exceptions = new SpringExceptions(translator.getIfUnique());
        QueryConnection.Builder builder =
                QueryConnection.builder(new SpringConnections(dataSource, transactionManagers, exceptions));
        configure(builder, properties);
        JacksonVersion jackson = JacksonVersion.of(beans, environment);
        FieldNaming own = ownNaming.getIfAvailable();
        FieldNaming naming = own != null ? own : JacksonNaming.of(beans, jackson);
        if (naming != null) {
            builder.fieldNaming(naming);
        }
        JsonConverter given = ownConverter.getIfAvailable();
        JsonConverter converter = given != null ? given : jackson.converter(beans);
        if (converter != null) {
            builder.jsonConverter(converter);
        }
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
        if (properties.insensitiveCollation() != null) {
            builder.insensitiveCollation(properties.insensitiveCollation());
        }
        if (properties.cursor().secret() != null) {
            builder.cursorSecret(properties.cursor().secret());
        }
        builder.fetchSize(properties.fetchSize())
                .limits(properties.limits().toRequestLimits())
                .allowLikePatterns(properties.allowLikePatterns())
                .allowEmptyString(properties.allowEmptyString())
                .nameComment(properties.nameComment())
                .showValues(properties.logging().parameters());
    }
}
