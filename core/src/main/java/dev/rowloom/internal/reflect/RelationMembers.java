package dev.rowloom.internal.reflect;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Gets the relations of a table class, which are its fields and its methods with no parameter of certain types. */
public final class RelationMembers {
    private static final System.Logger LOG = System.getLogger("dev.rowloom");

    private RelationMembers() {}

    /** Returns the values of those members that the subclasses of {@code base} declare. */
    public static List<Object> of(Object table, Class<?> base, Class<?> toMany) {
        Predicate<Class<?>> relates = type -> base.isAssignableFrom(type) || toMany.isAssignableFrom(type);
        List<Object> values = new ArrayList<>();
        for (Class<?> owner = table.getClass(); owner != base; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (relates.test(field.getType())) {
                    Optional.ofNullable(InstanceFields.valueOf(table, field.getName()))
                            .ifPresent(values::add);
                }
            }
            for (Method method : owner.getDeclaredMethods()) {
                if (relates.test(method.getReturnType())
                        && method.getParameterCount() == 0
                        && !method.isSynthetic()
                        && !Modifier.isStatic(method.getModifiers())) {
                    call(method, table).ifPresent(values::add);
                }
            }
        }
        return values;
    }

    private static Optional<Object> call(Method method, Object table) {
        try {
            return method.trySetAccessible() ? Optional.ofNullable(method.invoke(table)) : Optional.empty();
        } catch (ReflectiveOperationException needsContext) {
            LOG.log(System.Logger.Level.DEBUG, "Could not ask for the relation " + method.getName(), needsContext);
            return Optional.empty();
        }
    }
}
