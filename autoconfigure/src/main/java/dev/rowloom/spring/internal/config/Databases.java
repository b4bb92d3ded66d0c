package dev.rowloom.spring.internal.config;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;

/** Decides which data sources get a connection. It reads their definitions, and makes no bean. */
public final class Databases {

    private final ConfigurableListableBeanFactory beans;
    private final List<String> names;

    private Databases(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.names = Stream.of(beans.getBeanNamesForType(DataSource.class, true, false))
                .filter(name -> definition(name).isAutowireCandidate())
                .toList();
    }

    public static List<Database> find(ConfigurableListableBeanFactory beans, Environment environment) {
        Databases all = new Databases(beans);
        String primary = all.primary();
        Set<String> behind = all.behindAnother();
        Binder binder = Binder.get(environment);
        List<String> served = all.names.stream()
                .filter(name -> binder.bind(
                                new Database(name, false, false, false).prefix().append("enabled"),
                                Bindable.of(Boolean.class))
                        .orElse(name.equals(primary) || !behind.contains(name)))
                .toList();
        // Turning another data source off does not make the one that is left the main database.
        boolean sole = primary == null
                && served.size() == 1
                && all.names.stream().allMatch(name -> served.contains(name) || behind.contains(name));
        List<Database> databases = served.stream()
                .map(name -> new Database(name, name.equals(primary), served.size() == 1, sole || name.equals(primary)))
                .toList();
        requireDistinctNames(databases);
        return databases;
    }

    private static void requireDistinctNames(List<Database> databases) {
        Map<ConfigurationPropertyName, String> taken = new HashMap<>();
        for (Database database : databases) {
            String other = taken.put(database.prefix(), database.dataSourceName());
            if (other != null) {
                throw new IllegalStateException("The data sources \"" + other + "\" and \"" + database.dataSourceName()
                        + "\" would share the properties " + database.prefix() + ". Rename one of these beans.");
            }
        }
    }

    /** Follows Spring's rules for an injection with no qualifier. */
    private @Nullable String primary() {
        List<String> candidates = names.stream()
                .filter(name -> !(definition(name) instanceof AbstractBeanDefinition bean) || bean.isDefaultCandidate())
                .toList();
        return Stream.of(
                        candidates,
                        candidates.stream()
                                .filter(name -> definition(name).isPrimary())
                                .toList(),
                        candidates.stream()
                                .filter(name -> !definition(name).isFallback())
                                .toList())
                .filter(found -> found.size() == 1)
                .map(found -> found.get(0))
                .findFirst()
                .orElse(null);
    }

    /** Returns the pools that a router or a proxy takes as parameters of its bean method. Transactions never see them. */
    private Set<String> behindAnother() {
        Set<String> behind = new HashSet<>();
        for (String name : names) {
            Method method =
                    definition(name) instanceof RootBeanDefinition bean ? bean.getResolvedFactoryMethod() : null;
            for (int i = 0; method != null && i < method.getParameterCount(); i++) {
                behind.addAll(injectedAt(new MethodParameter(method, i), name));
            }
        }
        return behind;
    }

    private List<String> injectedAt(MethodParameter parameter, String owner) {
        ResolvableType type = ResolvableType.forMethodParameter(parameter);
        boolean several = isDataSource(type.asCollection().getGeneric(0))
                || isDataSource(type.asMap().getGeneric(1));
        if (!several && !isDataSource(type)) {
            return List.of();
        }
        DependencyDescriptor dependency = new DependencyDescriptor(parameter, true);
        if (several) {
            dependency.increaseNestingLevel();
        }
        List<String> candidates = names.stream()
                .filter(name -> !name.equals(owner) && beans.isAutowireCandidate(name, dependency))
                .toList();
        return several || candidates.size() == 1
                ? candidates
                : candidates.stream()
                        .filter(parameter.getParameter().getName()::equals)
                        .toList();
    }

    private static boolean isDataSource(ResolvableType type) {
        return DataSource.class.isAssignableFrom(type.toClass());
    }

    /** A singleton that was registered by hand has no definition, and counts as a plain one. */
    private BeanDefinition definition(String name) {
        return beans.containsBeanDefinition(name) ? beans.getMergedBeanDefinition(name) : new RootBeanDefinition();
    }
}
