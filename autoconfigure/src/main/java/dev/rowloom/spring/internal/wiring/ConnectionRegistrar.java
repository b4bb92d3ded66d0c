package dev.rowloom.spring.internal.wiring;

import dev.rowloom.QueryConnection;
import dev.rowloom.spring.internal.config.Database;
import dev.rowloom.spring.internal.config.Databases;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/** Defines a builder and a connection for each data source, where the application has not. */
public final class ConnectionRegistrar implements ImportBeanDefinitionRegistrar {

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;

    ConnectionRegistrar(BeanFactory beans, Environment environment) {
        this.beans = (ConfigurableListableBeanFactory) beans;
        this.environment = environment;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata importer, BeanDefinitionRegistry registry) {
        List<String> ownBuilders = namesOf(QueryConnection.Builder.class);
        List<String> ownConnections = namesOf(QueryConnection.class);
        List<Database> databases = Databases.find(beans, environment);
        List<String> otherBuilders = unreserved(ownBuilders, databases, Database::builderName);
        List<String> otherConnections = unreserved(ownConnections, databases, Database::connectionName);
        for (Database database : databases) {
            requireNoneDisplaced(database, database.builderName(), ownBuilders, otherBuilders);
            requireNoneDisplaced(database, database.connectionName(), ownConnections, otherConnections);
            // By factory methods, which Spring can turn into code ahead of time.
            RootBeanDefinition builder = madeBy(ConnectionBuilders.BEAN, "builderFor", QueryConnection.Builder.class);
            builder.getConstructorArgumentValues().addIndexedArgumentValue(0, database.dataSourceName());
            builder.setScope(BeanDefinition.SCOPE_PROTOTYPE);
            String builderName = define(registry, database, database.builderName(), builder, ownBuilders);
            if (database.primary() && !ownBuilders.contains(builderName)) {
                builderName = otherBuilders.stream()
                        .filter(this::isPrimary)
                        .findFirst()
                        .orElse(builderName);
            }
            RootBeanDefinition connection = madeBy(builderName, "build", QueryConnection.class);
            connection.setDependsOn(database.dataSourceName());
            define(registry, database, database.connectionName(), connection, ownConnections);
        }
    }

    /**
     * Returns the name of the bean that serves the data source. Among several data sources, only its name tells which
     * of them an application's bean is for.
     */
    private String define(
            BeanDefinitionRegistry registry, Database database, String name, BeanDefinition ours, List<String> own) {
        if (database.only() && !own.isEmpty()) {
            return own.stream().filter(this::isPrimary).findFirst().orElse(own.get(0));
        }
        boolean primary = database.primary() && own.stream().noneMatch(this::isPrimary);
        if (!beans.containsLocalBean(name)) {
            ours.setPrimary(primary && !database.only());
            registry.registerBeanDefinition(name, ours);
        } else if (primary && registry.containsBeanDefinition(name)) {
            BeanDefinition theirs = registry.getBeanDefinition(name);
            registry.removeBeanDefinition(name); // the factory notes primary beans as they are registered
            theirs.setPrimary(true);
            registry.registerBeanDefinition(name, theirs);
        }
        return name;
    }

    /** Returns the beans that an injection with no qualifier could get, and whose name is no data source's. */
    private List<String> unreserved(List<String> own, List<Database> databases, Function<Database, String> naming) {
        List<String> reserved = databases.stream().map(naming).toList();
        return own.stream()
                .filter(name -> !reserved.contains(name)
                        && Stream.of(beans.getAliases(name)).noneMatch(reserved::contains))
                .filter(name -> !beans.containsBeanDefinition(name)
                        || !(beans.getBeanDefinition(name) instanceof AbstractBeanDefinition bean)
                        || (bean.isAutowireCandidate() && bean.isDefaultCandidate() && !bean.isFallback()))
                .toList();
    }

    /** Rowloom's bean would be primary, and so be injected where the application's was while it had one data source. */
    private void requireNoneDisplaced(Database database, String name, List<String> own, List<String> others) {
        if (database.primary()
                && !database.only()
                && !others.isEmpty()
                && !beans.containsLocalBean(name)
                && own.stream().noneMatch(this::isPrimary)) {
            throw new IllegalStateException("There are several data sources, and nothing says which of them your beans "
                    + others + " are for, so Rowloom's own \"" + name
                    + "\" would be injected in their place. Name yours \""
                    + name + "\" or mark it as @Primary. To keep it beside Rowloom's, declare it with"
                    + " @Bean(defaultCandidate = false) and inject it with @Qualifier.");
        }
    }

    private boolean isPrimary(String name) {
        return beans.containsBeanDefinition(name)
                && beans.getBeanDefinition(name).isPrimary();
    }

    private List<String> namesOf(Class<?> type) {
        return Stream.of(beans.getBeanNamesForType(type, true, false))
                .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
                .toList();
    }

    private static RootBeanDefinition madeBy(String factory, String method, Class<?> type) {
        RootBeanDefinition definition = new RootBeanDefinition();
        definition.setTargetType(type);
        definition.setFactoryBeanName(factory);
        definition.setFactoryMethodName(method);
        return definition;
    }
}
