package dev.rowloom.internal.reflect;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Java fields of a table class, which {@code into} falls back on when no column has a component's name. */
public final class InstanceFields {

    private static final ClassValue<Map<String, Field>> FIELDS = new ClassValue<>() {
        @Override
        protected Map<String, Field> computeValue(Class<?> type) {
            Map<String, Field> fields = new HashMap<>();
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                for (Field field : owner.getDeclaredFields()) {
                    if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
                        fields.putIfAbsent(field.getName(), field);
                    }
                }
            }
            return Map.copyOf(fields);
        }
    };

    private InstanceFields() {}

    /** Returns the value of the field of that name, or null if there is none. */
    public static @Nullable Object valueOf(Object instance, String name) {
        Field field = FIELDS.get(instance.getClass()).get(name);
        try {
            return field == null ? null : field.get(instance);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("The field was made accessible", e);
        }
    }
}
