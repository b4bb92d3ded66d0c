package dev.rowloom.internal.reflect;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.tree.Target;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes an object by a constructor, and then gives it further properties by their setters, or else their fields. */
final class BeanTargets {
    private static final MethodType SETTER = MethodType.methodType(void.class, Object.class, Object.class);

    private BeanTargets() {}

    /** Returns a target whose components are those of the first, and then the properties. */
    static Target setting(Target first, List<BeanProperties.Property> properties) throws IllegalAccessException {
        List<Target.Component> components = new ArrayList<>(first.components());
        int given = components.size();
        MethodHandle[] setters = new MethodHandle[properties.size()];
        for (int i = 0; i < setters.length; i++) {
            BeanProperties.Property property = properties.get(i);
            Method setter = setterOf(first.type(), property);
            Field field = property.field();
            if (setter != null) {
                setter.setAccessible(true);
                setters[i] =
                        MethodHandles.lookup().unreflect(setter).asFixedArity().asType(SETTER);
                components.add(ClassTargets.component(
                        property.name(),
                        first.type(),
                        setter.getGenericParameterTypes()[0],
                        NullMarks.isNonNull(setter, 0)));
            } else if (field != null) {
                field.setAccessible(true);
                setters[i] = MethodHandles.lookup().unreflectSetter(field).asType(SETTER);
                components.add(ClassTargets.component(
                        property.name(), first.type(), field.getGenericType(), NullMarks.isNonNull(field)));
            } else {
                throw new QueryDefinitionException("The property \"" + property.name() + "\" of "
                        + first.type().getSimpleName() + " has a getter, but no setter or field of its name, so its"
                        + " value would be lost. Add a setter, which may be private, or rename the getter.");
            }
        }
        Target.Factory create = first.factory();
        return ClassTargets.target(
                first.type(),
                components,
                values -> {
                    Object made = create.create(given == 0 ? values : Arrays.copyOf(values, given));
                    for (int i = 0; i < setters.length; i++) {
                        setters[i].invokeExact(made, values[given + i]);
                    }
                    return made;
                },
                null);
    }

    /** Returns a target that gives its constructor an empty value for each of the ignored components. */
    static Target without(Target whole, Set<String> ignored) {
        List<Target.Component> all = whole.components();
        int[] kept = IntStream.range(0, all.size())
                .filter(i -> !ignored.contains(all.get(i).name()))
                .toArray();
        Target.Factory create = whole.factory();
        return kept.length == all.size()
                ? whole
                : Target.factory(
                        whole.type(),
                        IntStream.of(kept).mapToObj(all::get).toList(),
                        values -> {
                            @Nullable
                            Object[] arguments = all.stream()
                                    .map(component -> emptyOf(component.type()))
                                    .toArray();
                            for (int i = 0; i < kept.length; i++) {
                                arguments[kept[i]] = values[i];
                            }
                            return create.create(arguments);
                        },
                        null);
    }

    private static @Nullable Object emptyOf(Class<?> type) {
        if (type == List.class || type == Set.class || type == Collection.class) {
            return new ArrayList<>();
        }
        return type == Optional.class ? Optional.empty() : Array.get(Array.newInstance(type, 1), 0);
    }

    static @Nullable Method setterOf(Class<?> type, BeanProperties.Property property) {
        List<Method> setters = property.setters().stream()
                .filter(setter -> Modifier.isPrivate(setter.getModifiers()) != property.hasVisibleSetter())
                .toList();
        if (setters.size() > 1) {
            throw ClassTargets.unfit(type, "has several setters for \"" + property.name() + "\"");
        }
        return setters.isEmpty() ? null : setters.get(0);
    }
}
