package dev.rowloom.spring;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.spring.internal.wiring.ReplicaRouting;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/**
 * Sends the read-only transactions of a data source to the replica that {@code rowloom.replica.url} names. Test slices
 * leave this out, so that a test's own database is never paired with a real replica.
 */
@AutoConfiguration
@ConditionalOnClass(HikariDataSource.class)
public final class ReplicaAutoConfiguration {

    ReplicaAutoConfiguration() {}

    @Bean
    static ReplicaRouting rowloomReplicaRouting(ConfigurableListableBeanFactory beans, Environment environment) {
        return new ReplicaRouting(beans, environment);
    }
}
