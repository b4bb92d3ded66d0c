package dev.rowloom.internal.reflect;

import dev.rowloom.QueryDefinitionException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Java fields of a record that is written, or of a table class, for a component whose name no column has. */
public final class InstanceFields {

    private static final ClassValue<Map<String, MethodHandle>> FIELDS = new ClassValue<>() {
        @Override
        protected Map<String, MethodHandle> computeValue(Class<?> type) {
            Map<String, MethodHandle> fields = new HashMap<>();
            for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
                for (Field field : owner.getDeclaredFields()) {
                    if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
                        fields.putIfAbsent(field.getName(), getterOf(field));
                    }
                }
            }
            return Map.copyOf(fields);
        }
    };

    private InstanceFields() {}

    /** Returns the value of the field of that name, or null if there is none. */
    public static @Nullable Object valueOf(Object instance, String name) {
        MethodHandle field = find(instance.getClass(), name);
        return field == null ? null : read(field, instance);
    }

    public static @Nullable MethodHandle find(Class<?> type, String name) {
        return FIELDS.get(type).get(name);
    }

    public static @Nullable Object read(MethodHandle getter, Object instance) {
        try {
            return (Object) getter.invokeExact(instance);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new QueryDefinitionException(
                    "A getter of " + instance.getClass().getName() + " threw. See the cause.", e);
        }
    }

    private static MethodHandle getterOf(Field field) {
        try {
            return MethodHandles.lookup().unreflectGetter(field).asType(MethodType.genericMethodType(1));
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("The field was made accessible", e);
        }
    }
}
