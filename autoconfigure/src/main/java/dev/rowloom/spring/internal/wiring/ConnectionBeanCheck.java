package dev.rowloom.spring.internal.wiring;

import dev.rowloom.QueryConnection;
import dev.rowloom.spi.ConnectionProvider;
import dev.rowloom.spi.model.ConnectionModel;
import dev.rowloom.spring.internal.config.Database;
import dev.rowloom.spring.internal.config.Databases;
import dev.rowloom.spring.internal.transaction.SpringConnections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.env.Environment;

/** Stops the start for a connection bean that would run on another database than its name says, or with no row filter. */
public final class ConnectionBeanCheck implements BeanPostProcessor, PriorityOrdered {

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;

    public ConnectionBeanCheck(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
    }

    /** Early, so that the application's aspects do not run. */
    @Override
    public int getOrder() {
        return 0;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        ConnectionProvider provider = providerOf(bean);
        if (provider == null) {
            return bean;
        }
        DataSource used = SpringConnections.dataSourceOf(provider);
        if (used != null) {
            requireRightName(
                    ScopedProxyUtils.isScopedTarget(name) ? ScopedProxyUtils.getOriginalBeanName(name) : name, used);
        }
        if (bean instanceof QueryConnection && !(provider instanceof SpringConnections)) {
            throw new IllegalStateException("The bean \"" + name + "\" was made by QueryConnection.of(dataSource) or"
                    + " builder(dataSource), so it would ignore every RowFilter bean, your other beans and the rowloom.*"
                    + " properties. Remove it and inject Rowloom's own, or take a QueryConnection.Builder as the bean"
                    + " method's parameter and call build() on that.");
        }
        return bean;
    }

    /** A scoped proxy is passed over, since its target comes here when it is made. */
    private static @Nullable ConnectionProvider providerOf(Object bean) {
        try {
            Object made = bean instanceof QueryConnection.Builder builder && !(bean instanceof ScopedObject)
                    ? builder.build()
                    : bean;
            return made instanceof QueryConnection connection && !(made instanceof ScopedObject)
                    ? connection.unwrap(ConnectionModel.class).provider()
                    : null;
        } catch (RuntimeException noConnectionYet) {
            return null; // a mock, an unfinished builder, or a router that has no target until a request chooses one
        }
    }

    private void requireRightName(String name, DataSource used) {
        List<String> names = Stream.concat(Stream.of(name), Stream.of(beans.getAliases(name)))
                .toList();
        List<Database> databases = Databases.find(beans, environment);
        Predicate<Database> isUsed = database -> SpringConnections.areSame(database.dataSource(beans), used);
        for (Database named : databases) {
            if ((names.contains(named.connectionName()) || names.contains(named.builderName()))
                    && !isUsed.test(named)) {
                databases.stream().filter(isUsed).findFirst().ifPresent(other -> {
                    throw new IllegalStateException(
                            "The bean \"" + name + "\" is named after the data source \"" + named.dataSourceName()
                                    + "\", but is made from \"" + other.dataSourceName()
                                    + "\", where its statements would run. Inject its builder with @Qualifier(\""
                                    + named.builderName() + "\"), or rename it.");
                });
            }
        }
    }
}
