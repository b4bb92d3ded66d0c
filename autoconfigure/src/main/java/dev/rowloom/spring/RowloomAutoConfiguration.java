package dev.rowloom.spring;

import dev.rowloom.QueryConnection;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.fragment.Fragment;
import dev.rowloom.spring.internal.aot.RowloomHints;
import dev.rowloom.spring.internal.config.RowloomProperties;
import dev.rowloom.spring.internal.observe.RowloomEndpoint;
import dev.rowloom.spring.internal.schema.SchemaVerifier;
import dev.rowloom.spring.internal.transaction.TransactionEnds;
import dev.rowloom.spring.internal.wiring.ConnectionBeanCheck;
import dev.rowloom.spring.internal.wiring.ConnectionBuilders;
import dev.rowloom.spring.internal.wiring.ConnectionRegistrar;
import dev.rowloom.statement.QueryCustomizer;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.sql.init.dependency.DatabaseInitializationDependencyConfigurer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.core.env.Environment;

/**
 * Gives each of the application's data sources a {@link QueryConnection}, unless the application has its own. That of
 * {@code dataSource} is named {@code queryConnection}, and that of {@code ordersDataSource} is named
 * {@code ordersQueryConnection}. Beans of type {@link QueryCustomizer} and {@link QueryListener} apply in their order,
 * and those of type {@link Fragment} are registered under their names. To make its own, the application injects the
 * prepared {@link QueryConnection.Builder}, whose connections join Spring's transactions.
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
@EnableConfigurationProperties(RowloomProperties.class)
@Import({ConnectionRegistrar.class, DatabaseInitializationDependencyConfigurer.class})
@ImportRuntimeHints(RowloomHints.class)
public final class RowloomAutoConfiguration {

    RowloomAutoConfiguration() {}

    @Bean(ConnectionBuilders.BEAN)
    ConnectionBuilders rowloomConnectionBuilders(
            ConfigurableListableBeanFactory beans, Environment environment, RowloomProperties properties) {
        return new ConnectionBuilders(beans, environment, properties);
    }

    @Bean
    static TransactionEnds rowloomTransactionEnds() {
        return new TransactionEnds();
    }

    @Bean
    static ConnectionBeanCheck rowloomConnectionBeanCheck(
            ConfigurableListableBeanFactory beans, Environment environment) {
        return new ConnectionBeanCheck(beans, environment);
    }

    @Bean
    SchemaVerifier rowloomSchemaVerifier(ConnectionBuilders builders, ApplicationContext context) {
        return new SchemaVerifier(builders, context);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    static class Actuator {
        @Bean
        @ConditionalOnAvailableEndpoint
        RowloomEndpoint rowloomEndpoint(ConnectionBuilders builders, ConfigurableListableBeanFactory beans) {
            return new RowloomEndpoint(builders, beans);
        }
    }
}
