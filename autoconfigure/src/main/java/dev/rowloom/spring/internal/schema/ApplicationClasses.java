package dev.rowloom.spring.internal.schema;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.ClassUtils;

/** Lists the application's classes, and initializes none. */
public final class ApplicationClasses {

    private final PathMatchingResourcePatternResolver files;

    public ApplicationClasses(@Nullable ClassLoader loader) {
        this.files = new PathMatchingResourcePatternResolver(loader);
    }

    /** Returns the package of the application's main class, and any that it adds. */
    public static List<String> packagesOf(BeanFactory beans) {
        return AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of();
    }

    /** Returns the class of that name with those nested in it, or else all in the package of that name and below. */
    public List<Class<?>> in(String classOrPackage) {
        Class<?> named = load(classOrPackage);
        if (named != null) {
            return withNested(named).toList();
        }
        List<Class<?>> classes = new ArrayList<>();
        try {
            for (Resource file : files.getResources("classpath*:" + classOrPackage.replace('.', '/') + "/**/*.class")) {
                Class<?> type = load(new ClassReader(file.getContentAsByteArray()).getClassName());
                if (type != null) {
                    classes.add(type);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Could not list the classes in " + classOrPackage, e);
        }
        return classes;
    }

    /** Returns null if there is no such class, or if it needs a library that is absent and so cannot be in use. */
    public @Nullable Class<?> load(String name) {
        try {
            Class<?> type = ClassUtils.forName(name.replace('/', '.'), files.getClassLoader());
            var unused = type.getDeclaredFields(); // loads their types
            return type;
        } catch (ClassNotFoundException | LinkageError absent) {
            return null;
        }
    }

    private static Stream<Class<?>> withNested(Class<?> type) {
        return Stream.concat(
                Stream.of(type), Stream.of(type.getDeclaredClasses()).flatMap(ApplicationClasses::withNested));
    }
}
