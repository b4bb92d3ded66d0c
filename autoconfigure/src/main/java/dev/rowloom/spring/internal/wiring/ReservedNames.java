package dev.rowloom.spring.internal.wiring;

import dev.rowloom.QueryConnection;
import dev.rowloom.spring.internal.config.Database;
import dev.rowloom.spring.internal.config.Databases;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

/**
 * Refuses a connection or a builder that is named after one data source and made from another. It goes by what Spring
 * injected, so that it needs no database and sees through a decorator.
 */
public final class ReservedNames implements BeanPostProcessor {

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;

    public ReservedNames(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof QueryConnection || bean instanceof QueryConnection.Builder) {
            String declared = ScopedProxyUtils.isScopedTarget(name) ? ScopedProxyUtils.getOriginalBeanName(name) : name;
            Set<String> names = new HashSet<>(List.of(beans.getAliases(declared)));
            names.add(declared);
            List<Database> databases = Databases.find(beans, environment);
            for (Database database : databases) {
                if (names.contains(database.connectionName()) || names.contains(database.builderName())) {
                    check(declared, database, sourcesOf(name, databases));
                }
            }
        }
        return bean;
    }

    private static void check(String name, Database named, List<Database> used) {
        if (!used.isEmpty() && !used.contains(named)) {
            throw new IllegalStateException("The bean \"" + name + "\" is named after the data source \""
                    + named.dataSourceName() + "\", but is made from \""
                    + used.get(0).dataSourceName()
                    + "\", where its statements would run. Inject its builder with @Qualifier(\"" + named.builderName()
                    + "\"), or its data source with @Qualifier(\"" + named.dataSourceName() + "\"), or rename it.");
        }
    }

    /** A builder decides, since a bean may take a data source or a connection for some other purpose. */
    private List<Database> sourcesOf(String name, List<Database> databases) {
        List<String> injected = List.of(beans.getDependenciesForBean(name));
        Set<String> reached = new HashSet<>(injected);
        for (String each : injected) {
            if (databases.stream().noneMatch(database -> database.builderName().equals(each))
                    && beans.containsBean(each)
                    && beans.isTypeMatch(each, QueryConnection.Builder.class)) {
                reached.addAll(List.of(beans.getDependenciesForBean(each)));
            }
        }
        List<Database> used = withBuilderIn(reached, databases);
        if (used.isEmpty()) {
            used = databases.stream()
                    .filter(database ->
                            reached.contains(database.dataSourceName()) || reached.contains(database.connectionName()))
                    .toList();
        }
        String configuration = beans.containsBeanDefinition(name)
                ? beans.getBeanDefinition(name).getFactoryBeanName()
                : null;
        // The configuration class may hold the builder in a field.
        return used.isEmpty() && configuration != null
                ? withBuilderIn(new HashSet<>(List.of(beans.getDependenciesForBean(configuration))), databases)
                : used;
    }

    private static List<Database> withBuilderIn(Set<String> names, List<Database> databases) {
        return databases.stream()
                .filter(database -> names.contains(database.builderName()))
                .toList();
    }
}
