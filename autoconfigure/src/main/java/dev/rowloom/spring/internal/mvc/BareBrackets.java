package dev.rowloom.spring.internal.mvc;

import dev.rowloom.dynamic.SearchRequest;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.stereotype.Controller;
import org.springframework.util.ReflectionUtils;

/** Lets Tomcat take brackets in a query string, which browsers and curl send as they are. */
public final class BareBrackets {

    private static final String RELAXED_CHARACTERS = "server.tomcat.relaxed-query-chars";

    private BareBrackets() {}

    /** By the property, since the classes of Tomcat's factory differ between versions of Spring Boot. */
    public static void allow(ConfigurableEnvironment environment) {
        Set<Character> characters = new LinkedHashSet<>(List.of('[', ']'));
        Binder.get(environment)
                .bind(RELAXED_CHARACTERS, Bindable.listOf(Character.class))
                .ifBound(characters::addAll);
        environment
                .getPropertySources()
                .addFirst(
                        new MapPropertySource("rowloomBrackets", Map.of(RELAXED_CHARACTERS, List.copyOf(characters))));
    }

    /** Leaves the server of an application with no search endpoint as it is. */
    public static void allowForSearches(ConfigurableListableBeanFactory beans, ConfigurableEnvironment environment) {
        boolean searches = Stream.of(beans.getBeanDefinitionNames())
                .flatMap(name -> Stream.ofNullable(beans.getType(name, false)))
                .filter(type -> AnnotatedElementUtils.hasAnnotation(type, Controller.class))
                .flatMap(type -> Stream.of(ReflectionUtils.getAllDeclaredMethods(type)))
                .anyMatch(method -> List.of(method.getParameterTypes()).contains(SearchRequest.class));
        if (searches) {
            allow(environment);
        }
    }
}
