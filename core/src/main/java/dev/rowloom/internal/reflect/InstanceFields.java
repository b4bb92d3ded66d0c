package dev.rowloom.internal.reflect;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Java fields of a record that is written, or of a table class, for a component whose name no column has. */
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
        Field field = find(instance.getClass(), name);
        return field == null ? null : read(field, instance);
    }

    public static @Nullable Field find(Class<?> type, String name) {
        return FIELDS.get(type).get(name);
    }

    public static @Nullable Object read(Field field, Object instance) {
        try {
            return field.get(instance);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("The field was made accessible", e);
        }
    }
}
