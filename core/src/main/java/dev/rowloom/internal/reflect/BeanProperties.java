package dev.rowloom.internal.reflect;

import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a class that is no record holds, by name, and the ways to get at each value. */
final class BeanProperties {
    private static final Pattern SETTER = Pattern.compile("set(\\p{Lu}.*)");
    private static final Pattern GETTER = Pattern.compile("(?:get|is)(\\p{Lu}.*)");

    /** One value of an object. At least one of the three is there. */
    record Property(
            String name, @Nullable Field field, @Nullable Method getter, List<Method> setters) {
        /** Any other setter serves a column of its name, but does not demand one. */
        boolean hasPublicSetter() {
            return setters.stream().anyMatch(setter -> Modifier.isPublic(setter.getModifiers()));
        }

        boolean hasVisibleSetter() {
            return setters.stream().anyMatch(setter -> !Modifier.isPrivate(setter.getModifiers()));
        }
    }

    private static final ClassValue<Map<String, Property>> KNOWN = new ClassValue<>() {
        @Override
        protected Map<String, Property> computeValue(Class<?> type) {
            return inspect(type);
        }
    };

    private BeanProperties() {}

    /** Returns the properties in the order of their names. */
    static Map<String, Property> of(Class<?> type) {
        return KNOWN.get(type);
    }

    private static Map<String, Property> inspect(Class<?> type) {
        Map<String, Field> fields = new HashMap<>();
        Map<String, Method> getters = new HashMap<>();
        Map<String, List<Method>> setters = new HashMap<>();
        for (Class<?> owner = type; owner != null && owner != Object.class; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (isOfInstance(field)) {
                    fields.putIfAbsent(field.getName(), field);
                }
            }
            for (Method method : owner.getDeclaredMethods()) {
                if (isOfInstance(method)) {
                    addAccessor(method, getters, setters);
                }
            }
        }
        Set<String> names = new HashSet<>(getters.keySet());
        names.addAll(setters.keySet());
        Map<String, Property> properties = new TreeMap<>();
        for (String name : names) {
            Field field = takeField(fields, name);
            properties.put(name, new Property(name, field, getters.get(name), setters.getOrDefault(name, List.of())));
        }
        fields.forEach((name, field) -> properties.putIfAbsent(name, new Property(name, field, null, List.of())));
        return Collections.unmodifiableMap(properties);
    }

    /** Subclasses come first, so a method that is overridden is passed over. */
    private static void addAccessor(Method method, Map<String, Method> getters, Map<String, List<Method>> setters) {
        Matcher getter = GETTER.matcher(method.getName());
        Matcher setter = SETTER.matcher(method.getName());
        if (method.getParameterCount() == 0 && method.getReturnType() != void.class && getter.matches()) {
            getters.putIfAbsent(decapitalized(getter.group(1)), method);
        } else if (method.getParameterCount() == 1 && setter.matches()) {
            List<Method> known = setters.computeIfAbsent(decapitalized(setter.group(1)), name -> new ArrayList<>());
            if (known.stream().noneMatch(other -> other.getParameterTypes()[0] == method.getParameterTypes()[0])) {
                known.add(method);
            }
        }
    }

    /** Kotlin and Lombok give the field {@code isOpen} the getter {@code isOpen}, and so the property {@code open}. */
    private static @Nullable Field takeField(Map<String, Field> fields, String name) {
        Field same = fields.remove(name);
        return same != null ? same : fields.get("is" + Character.toUpperCase(name.charAt(0)) + name.substring(1));
    }

    private static boolean isOfInstance(Member member) {
        return !Modifier.isStatic(member.getModifiers()) && !member.isSynthetic();
    }

    private static String decapitalized(String stem) {
        return Character.toLowerCase(stem.charAt(0)) + stem.substring(1);
    }
}
