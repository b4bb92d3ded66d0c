package dev.rowloom.internal.reflect;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Target;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Learns the components of a class given to {@code into}: a record, a class with one constructor, or a bean. */
public final class ClassTargets {

    private static final ClassValue<Target> KNOWN = new ClassValue<>() {
        @Override
        protected Target computeValue(Class<?> type) {
            try {
                return inspect(type);
            } catch (ReflectiveOperationException | InaccessibleObjectException e) {
                throw new QueryDefinitionException(
                        "into(..) has no access to " + type.getName()
                                + ". Open its package to Rowloom, or use row(..).to(..).",
                        e);
            }
        }
    };

    private ClassTargets() {}

    public static Target of(Class<?> type) {
        return KNOWN.get(type);
    }

    static Constructor<?> canonicalConstructor(Class<?> record) throws NoSuchMethodException {
        return record.getDeclaredConstructor(Arrays.stream(record.getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new));
    }

    static List<Target.Component> recordComponents(Class<?> record) {
        return Lists.map(
                List.of(record.getRecordComponents()),
                component -> component(
                        component.getName(),
                        component.getType(),
                        component.getGenericType(),
                        NullMarks.isNonNull(component)));
    }

    private static Target.Component component(String name, Class<?> type, Type generic, boolean nonNull) {
        Type element = (type == Optional.class || type.isAssignableFrom(List.class))
                        && generic instanceof ParameterizedType holder
                ? holder.getActualTypeArguments()[0]
                : Object.class;
        return new Target.Component(name, type, element instanceof Class<?> known ? known : Object.class, nonNull);
    }

    private static Target inspect(Class<?> type) throws ReflectiveOperationException {
        if (type.isRecord()) {
            return constructed(canonicalConstructor(type), recordComponents(type));
        }
        if (Modifier.isAbstract(type.getModifiers())
                || type.isEnum()
                || (type.isMemberClass() && !Modifier.isStatic(type.getModifiers()))) {
            throw unfit(type, "is abstract, an enum, or an inner class that is not static");
        }
        List<Constructor<?>> all = Stream.<Constructor<?>>of(type.getDeclaredConstructors())
                .filter(each -> !each.isSynthetic())
                .toList();
        List<Constructor<?>> withArguments =
                all.stream().filter(each -> each.getParameterCount() > 0).toList();
        List<Method> setters = setters(type);
        if (withArguments.size() < all.size() && !setters.isEmpty() && !isDataClass(type)) {
            return bean(type, setters);
        }
        if (withArguments.size() != 1) {
            throw unfit(
                    type, "has " + withArguments.size() + " constructors with parameters, and is no bean with setters");
        }
        Constructor<?> constructor = withArguments.get(0);
        List<String> names = parameterNames(constructor);
        List<Target.Component> components = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            components.add(component(
                    names.get(i),
                    constructor.getParameterTypes()[i],
                    constructor.getParameters()[i].getParameterizedType(),
                    NullMarks.isNonNull(constructor, i)));
        }
        return constructed(constructor, components);
    }

    /** One of Kotlin's looks like a bean if all its parameters have defaults, but has no setter for a {@code val}. */
    private static boolean isDataClass(Class<?> type) {
        return Stream.of(type.getDeclaredMethods())
                        .anyMatch(method -> method.getName().equals("copy$default"))
                && Stream.of(type.getDeclaredMethods())
                        .anyMatch(method -> method.getName().equals("component1"));
    }

    private static Target constructed(Constructor<?> constructor, List<Target.Component> components)
            throws IllegalAccessException {
        constructor.setAccessible(true);
        MethodHandle create = MethodHandles.lookup()
                .unreflectConstructor(constructor)
                .asFixedArity()
                .asType(MethodType.genericMethodType(components.size()))
                .asSpreader(Object[].class, components.size());
        return Target.factory(
                constructor.getDeclaringClass(),
                components,
                values -> (Object) create.invokeExact(values),
                () -> handleOf(constructor));
    }

    /** Returns null if its module does not open it. */
    static @Nullable MethodHandle handleOf(Constructor<?> constructor) {
        try {
            return constructor.trySetAccessible()
                    ? MethodHandles.lookup().unreflectConstructor(constructor).asFixedArity()
                    : null;
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("The constructor was made accessible", e);
        }
    }

    private static Target bean(Class<?> type, List<Method> setters) throws ReflectiveOperationException {
        Constructor<?> constructor = type.getDeclaredConstructor();
        constructor.setAccessible(true);
        MethodHandle create =
                MethodHandles.lookup().unreflectConstructor(constructor).asType(MethodType.methodType(Object.class));
        MethodHandle[] handles = new MethodHandle[setters.size()];
        Map<String, Target.Component> components = new LinkedHashMap<>();
        for (int i = 0; i < handles.length; i++) {
            Method setter = setters.get(i);
            String name = Character.toLowerCase(setter.getName().charAt(3))
                    + setter.getName().substring(4);
            if (components.put(
                            name,
                            component(
                                    name,
                                    setter.getParameterTypes()[0],
                                    setter.getGenericParameterTypes()[0],
                                    NullMarks.isNonNull(setter, 0)))
                    != null) {
                throw unfit(type, "has several setters for \"" + name + "\"");
            }
            setter.setAccessible(true);
            handles[i] = MethodHandles.lookup()
                    .unreflect(setter)
                    .asFixedArity()
                    .asType(MethodType.methodType(void.class, Object.class, Object.class));
        }
        return Target.factory(
                type,
                List.copyOf(components.values()),
                values -> {
                    Object bean = (Object) create.invokeExact();
                    for (int i = 0; i < handles.length; i++) {
                        handles[i].invokeExact(bean, values[i]);
                    }
                    return bean;
                },
                null);
    }

    private static List<Method> setters(Class<?> type) {
        Map<String, Method> setters = new TreeMap<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Method method : owner.getDeclaredMethods()) {
                if (method.getName().matches("set\\p{Lu}.*")
                        && method.getParameterCount() == 1
                        && !method.isSynthetic()
                        && (method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0) {
                    setters.putIfAbsent(method.getName() + method.getParameterTypes()[0].getName(), method);
                }
            }
        }
        return List.copyOf(setters.values());
    }

    /** Names are never guessed from the order of the fields, which would cross two parameters of one type. */
    private static List<String> parameterNames(Constructor<?> constructor) {
        if (constructor.getParameters()[0].isNamePresent()) {
            return Lists.map(List.of(constructor.getParameters()), parameter -> parameter.getName());
        }
        ClassFile file = ClassFile.of(constructor.getDeclaringClass());
        String descriptor = MethodType.methodType(void.class, constructor.getParameterTypes())
                .toMethodDescriptorString();
        ClassFile.Code code = file == null ? null : file.code("<init>", descriptor);
        if (code == null || code.locals().size() != constructor.getParameterCount() + 1) {
            throw unfit(
                    constructor.getDeclaringClass(),
                    "was compiled without its parameters' names (add the compiler flag -parameters)");
        }
        return new TreeMap<>(code.locals()).values().stream().skip(1).toList(); // after "this"
    }

    private static QueryDefinitionException unfit(Class<?> type, String reason) {
        return new QueryDefinitionException("into(..) cannot make a " + type.getName() + ", which " + reason
                + ". Use a record, a class with one constructor or a bean, or call row(..).to(..).");
    }
}
