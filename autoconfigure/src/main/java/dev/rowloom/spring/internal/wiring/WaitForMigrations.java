package dev.rowloom.spring.internal.wiring;

import dev.rowloom.QueryConnection;
import java.util.Set;
import org.springframework.boot.sql.init.dependency.AbstractBeansOfTypeDependsOnDatabaseInitializationDetector;

/** Makes every {@link QueryConnection} bean wait for Flyway, Liquibase and {@code spring.sql.init}. */
final class WaitForMigrations extends AbstractBeansOfTypeDependsOnDatabaseInitializationDetector {

    @Override
    protected Set<Class<?>> getDependsOnDatabaseInitializationBeanTypes() {
        return Set.of(QueryConnection.class);
    }
}
