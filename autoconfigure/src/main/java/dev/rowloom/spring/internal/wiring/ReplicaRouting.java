package dev.rowloom.spring.internal.wiring;

import com.zaxxer.hikari.HikariConfigMXBean;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.metrics.micrometer.MicrometerMetricsTrackerFactory;
import dev.rowloom.spring.internal.config.Database;
import dev.rowloom.spring.internal.config.DatabaseProperties;
import dev.rowloom.spring.internal.config.Databases;
import dev.rowloom.spring.internal.config.RowloomProperties;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.jdbc.DataSourceUnwrapper;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** Puts Spring's router in the place of the bean itself, so that the transaction manager, JPA and Rowloom all share it. */
public final class ReplicaRouting implements BeanPostProcessor, Ordered, SmartInitializingSingleton, DisposableBean {

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final Map<String, HikariDataSource> pools = new ConcurrentHashMap<>();

    public ReplicaRouting(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
    }

    /** Early, so that whatever else decorates the data source also sees the replica's connections. */
    @Override
    public int getOrder() {
        return 0;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof DataSource primary) {
            for (Database database : Databases.find(beans, environment)) {
                if (database.dataSourceName().equals(name)) {
                    return routed(
                            primary,
                            name,
                            DatabaseProperties.of(database, environment).replica());
                }
            }
        }
        return bean;
    }

    private DataSource routed(DataSource primary, String name, RowloomProperties.Replica replica) {
        if (!StringUtils.hasText(replica.url())) {
            return primary;
        }
        return new ReplicaRouter(primary, pools.computeIfAbsent(name, key -> poolLike(primary, name, replica)));
    }

    private static HikariDataSource poolLike(DataSource primary, String name, RowloomProperties.Replica replica) {
        HikariDataSource model = DataSourceUnwrapper.unwrap(primary, HikariConfigMXBean.class, HikariDataSource.class);
        // With either of these the pool would ignore its URL, and connect to the primary.
        if (model == null || model.getDataSource() != null || model.getDataSourceClassName() != null) {
            throw new IllegalStateException("replica.url is set for the data source \"" + name
                    + "\", which is not a HikariCP pool with a JDBC URL, so its settings cannot be copied. Remove the"
                    + " property, and declare a LazyConnectionDataSourceProxy with a read-only data source yourself.");
        }
        HikariDataSource pool = new HikariDataSource(); // it connects on first use
        model.copyStateTo(pool);
        pool.setJdbcUrl(replica.url());
        pool.setPoolName(Objects.requireNonNullElse(model.getPoolName(), name) + "-replica");
        pool.setReadOnly(true);
        if (replica.username() != null) {
            pool.setUsername(replica.username());
        }
        if (replica.password() != null) {
            pool.setPassword(replica.password());
        }
        if (replica.maximumPoolSize() != null) {
            pool.setMaximumPoolSize(replica.maximumPoolSize());
        }
        return pool;
    }

    /** Spring Boot measures only the pools that are beans. */
    @Override
    public void afterSingletonsInstantiated() {
        for (HikariDataSource pool : pools.values()) {
            if (pool.getMetricRegistry() == null && pool.getMetricsTrackerFactory() == null) {
                beans.getBeanProvider(MeterRegistry.class)
                        .ifUnique(meters -> pool.setMetricsTrackerFactory(new MicrometerMetricsTrackerFactory(meters)));
            }
        }
    }

    @Override
    public void destroy() {
        pools.values().forEach(HikariDataSource::close);
    }
}
