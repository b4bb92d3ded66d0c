package dev.rowloom.internal.reflect;

import dev.rowloom.dynamic.FieldNaming;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The naming with no mapper behind it: Java's names, without the components that Jackson's annotation would leave out. */
public enum JavaNames implements FieldNaming {
    INSTANCE;

    private static final String JSON_IGNORE = "com.fasterxml.jackson.annotation.JsonIgnore";

    private static final ClassValue<Set<String>> IGNORED = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            Set<String> names = new HashSet<>();
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                Stream.of(owner.getDeclaredFields())
                        .filter(JavaNames::isIgnored)
                        .forEach(field -> names.add(field.getName()));
                Stream.of(owner.getDeclaredMethods())
                        .filter(method -> method.getParameterCount() == 0 && isIgnored(method))
                        .map(Method::getName)
                        .forEach(name -> names.add(type.isRecord() ? name : propertyOf(name)));
            }
            return Set.copyOf(names);
        }
    };

    @Override
    public @Nullable String nameOf(Class<?> type, String component) {
        return IGNORED.get(type).contains(component) ? null : component;
    }

    private static String propertyOf(String getter) {
        String stem = getter.replaceFirst("^(get|is)(?=\\p{Lu})", "");
        return Character.toLowerCase(stem.charAt(0)) + stem.substring(1);
    }

    private static boolean isIgnored(AccessibleObject member) {
        for (Annotation annotation : member.getAnnotations()) {
            if (annotation.annotationType().getName().equals(JSON_IGNORE)) {
                try {
                    return (Boolean)
                            annotation.annotationType().getMethod("value").invoke(annotation);
                } catch (ReflectiveOperationException e) {
                    return true;
                }
            }
        }
        return false;
    }
}
