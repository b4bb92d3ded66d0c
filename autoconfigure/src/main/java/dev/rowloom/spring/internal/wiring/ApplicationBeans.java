package dev.rowloom.spring.internal.wiring;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;

/**
 * Finds all beans of a type, each once. Spring's own lookups give a scoped proxy and its target, or leave out a bean
 * that is in a cycle or no default candidate.
 */
public final class ApplicationBeans {

    private ApplicationBeans() {}

    public static List<String> namesOf(ListableBeanFactory beans, Class<?> type) {
        return Stream.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type))
                .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
                .toList();
    }

    /** Returns them by name, in {@code @Order}. */
    public static <T> Map<String, T> ordered(ConfigurableListableBeanFactory beans, Class<T> type) {
        List<Map.Entry<String, T>> found = new ArrayList<>();
        IdentityHashMap<Object, Object[]> sources = new IdentityHashMap<>();
        for (String name : namesOf(beans, type)) {
            Object bean = beans.getBean(name);
            if (type.isInstance(bean)) { // a bean method may return null
                found.add(Map.entry(name, type.cast(bean)));
                sources.put(bean, orderSources(declarationOf(beans, name)));
            }
        }
        found.sort(
                Map.Entry.comparingByValue(AnnotationAwareOrderComparator.INSTANCE.withSourceProvider(sources::get)));
        Map<String, T> ordered = new LinkedHashMap<>();
        found.forEach(bean -> ordered.put(bean.getKey(), bean.getValue()));
        return ordered;
    }

    /** Returns by name the beans that a connection reads once, so that a scope could never take effect. */
    static <T> Map<String, T> unscoped(ConfigurableListableBeanFactory beans, Class<T> type, String remedy) {
        Map<String, T> found = new LinkedHashMap<>();
        for (String name : namesOf(beans, type)) {
            BeanDefinition declared = declarationOf(beans, name);
            if (declared != null && !declared.isSingleton() && !declared.isPrototype()) {
                throw new IllegalStateException(
                        "The " + type.getSimpleName() + " bean \"" + name + "\" has the scope \"" + declared.getScope()
                                + "\", but a connection takes it once. " + remedy);
            }
            found.put(name, beans.getBean(name, type));
        }
        return found;
    }

    /** The definition of a scoped proxy has neither the scope nor the annotations of its target. */
    private static @Nullable BeanDefinition declarationOf(ConfigurableListableBeanFactory beans, String name) {
        String target = ScopedProxyUtils.getTargetBeanName(name);
        try {
            return beans.getMergedBeanDefinition(beans.containsBean(target) ? target : name);
        } catch (NoSuchBeanDefinitionException registeredByHand) {
            return null;
        }
    }

    /** Where Spring looks for a bean's order before it asks the bean. */
    private static Object[] orderSources(@Nullable BeanDefinition definition) {
        if (!(definition instanceof RootBeanDefinition bean)) {
            return new Object[0];
        }
        if (bean.getAttribute(AbstractBeanDefinition.ORDER_ATTRIBUTE) instanceof Integer order) {
            return new Object[] {(Ordered) () -> order};
        }
        Method method = bean.getResolvedFactoryMethod();
        Class<?> type = bean.getTargetType();
        // The annotation of a class that is Ordered yields to its method.
        boolean asksBean = type != null && Ordered.class.isAssignableFrom(type);
        return Stream.<@Nullable Object>of(method, asksBean ? null : type)
                .filter(Objects::nonNull)
                .toArray();
    }
}
