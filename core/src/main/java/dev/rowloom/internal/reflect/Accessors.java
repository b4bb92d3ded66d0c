package dev.rowloom.internal.reflect;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Target;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How an object gives back the values that it was made from, and whether they are still the same. */
public final class Accessors {
    /** What becomes of a component between the constructor or setter and the accessor. */
    public enum Fate {
        KEPT,
        /** A list has the same elements, but sorted or without repeats. */
        REARRANGED,
        /** It may come back as something else. Code that cannot be followed counts as this. */
        REPLACED,
        /** There is no accessor or field of its name. */
        LOST
    }

    private static final ClassValue<Map<Target, List<Fate>>> FATES = new ClassValue<>() {
        @Override
        protected Map<Target, List<Fate>> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private static final ClassValue<Map<String, Optional<Member>>> READERS = new ClassValue<>() {
        @Override
        protected Map<String, Optional<Member>> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private Accessors() {}

    public static Fate fateOf(Target target, int component) {
        return FATES.get(target.type())
                .computeIfAbsent(target, Accessors::fates)
                .get(component);
    }

    /** Returns the method that gives a component, or else its field, or null. */
    public static @Nullable Member of(Class<?> type, String component) {
        return READERS.get(type)
                .computeIfAbsent(component, name -> find(type, name))
                .orElse(null);
    }

    /** Returns a component as its object gives it. */
    public static @Nullable Object read(Object owner, String component) {
        Member reader = Objects.requireNonNull(of(owner.getClass(), component));
        try {
            return reader instanceof Method method ? method.invoke(owner) : ((Field) reader).get(owner);
        } catch (ReflectiveOperationException e) {
            throw new QueryDefinitionException(
                    e instanceof InvocationTargetException
                            ? reader + " threw. See the cause."
                            : "Rowloom cannot call " + reader + ". Make its class public, or open its package.",
                    e);
        }
    }

    /** Returns the names of all that a class holds. */
    public static List<String> componentsOf(Class<?> type) {
        return type.isRecord()
                ? Lists.map(List.of(type.getRecordComponents()), RecordComponent::getName)
                : BeanProperties.of(type).keySet().stream()
                        .filter(name -> of(type, name) != null)
                        .toList();
    }

    /** Tells whether an instance of an application's class may have objects of any class inside it. */
    public static boolean canHoldObjects(Class<?> type) {
        return !isValue(type)
                && hierarchy(type).stream()
                        .flatMap(owner -> Stream.of(owner.getDeclaredFields()))
                        .anyMatch(field -> !Modifier.isStatic(field.getModifiers()) && !isValue(field.getType()));
    }

    private static boolean isValue(Class<?> type) {
        return type.isPrimitive()
                || type == byte[].class
                || Enum.class.isAssignableFrom(type)
                || (type.getClassLoader() == null && Comparable.class.isAssignableFrom(type));
    }

    /** Tells whether code could change an instance of a type, or an object inside it. */
    private static boolean hasState(Type type, Set<Type> seen) {
        if (type instanceof ParameterizedType generic
                && List.of(List.class, Optional.class).contains(generic.getRawType())) {
            return hasState(generic.getActualTypeArguments()[0], seen);
        }
        if (!(type instanceof Class<?> plain)) {
            return true;
        }
        return plain.isRecord()
                ? seen.add(plain)
                        && Stream.of(plain.getRecordComponents())
                                .anyMatch(part -> hasState(part.getGenericType(), seen))
                : !isValue(plain);
    }

    /** Tells whether a component's accessor only returns a field. */
    public static boolean givesField(Class<?> type, String component) {
        Member reader = of(type, component);
        return reader != null && givesField(type, reader);
    }

    /** Tells whether a member is a field, or a method that only returns one. */
    public static boolean givesField(Class<?> type, Member member) {
        return !(member instanceof Method method)
                || new ValueFlow(type).call(method, List.of()) instanceof ValueFlow.Stored;
    }

    static Class<?> typeOf(Class<?> type, String component) {
        Member reader = of(type, component);
        return reader instanceof Method method
                ? method.getReturnType()
                : reader instanceof Field field ? field.getType() : Object.class;
    }

    /** Returns the methods and fields whose annotations apply to a component, the nearest first. */
    static List<AccessibleObject> declarationsOf(Class<?> type, String component) {
        List<AccessibleObject> found = new ArrayList<>(gettersOf(type, component));
        for (Class<?> owner : hierarchy(type)) {
            Stream.of(owner.getDeclaredFields())
                    .filter(field -> field.getName().equals(component))
                    .forEach(found::add);
        }
        BeanProperties.Property property =
                type.isRecord() ? null : BeanProperties.of(type).get(component);
        found.addAll(property == null ? List.of() : property.setters());
        return found;
    }

    /** Returns a class, its superclasses and then their interfaces. */
    static List<Class<?>> hierarchy(Class<?> type) {
        List<Class<?>> all = new ArrayList<>();
        for (Class<?> owner = type; owner != null && owner != Object.class; owner = owner.getSuperclass()) {
            all.add(owner);
        }
        for (int i = 0; i < all.size(); i++) {
            all.addAll(List.of(all.get(i).getInterfaces()));
        }
        return all;
    }

    private static List<Method> gettersOf(Class<?> type, String component) {
        String stem = Character.toUpperCase(component.charAt(0)) + component.substring(1);
        List<String> names = type.isRecord() ? List.of(component) : List.of("get" + stem, "is" + stem, component);
        return hierarchy(type).stream()
                .flatMap(owner -> Stream.of(owner.getDeclaredMethods()))
                .filter(method -> names.contains(method.getName())
                        && method.getParameterCount() == 0
                        && method.getReturnType() != void.class
                        && !method.isSynthetic()
                        && !Modifier.isStatic(method.getModifiers()))
                .sorted(Comparator.comparing(method -> names.indexOf(method.getName())))
                .toList();
    }

    private static Optional<Member> find(Class<?> type, String component) {
        BeanProperties.Property property =
                type.isRecord() ? null : BeanProperties.of(type).get(component);
        Optional<AccessibleObject> reader = Stream.<AccessibleObject>concat(
                        gettersOf(type, component).stream(),
                        Stream.ofNullable(property == null ? null : property.field()))
                .findFirst();
        reader.ifPresent(AccessibleObject::trySetAccessible);
        return reader.map(Member.class::cast);
    }

    /** Makes an object of symbols as its target would, and sees which of them each accessor gives. */
    private static List<Fate> fates(Target target) {
        Class<?> type = target.type();
        List<Target.Component> components = target.components();
        List<Object> given = new ArrayList<>();
        for (Target.Component component : components) {
            boolean isList = Collection.class.isAssignableFrom(component.type());
            Class<?> held = isList || component.type() == Optional.class ? component.element() : component.type();
            given.add(new ValueFlow.Given(given.size(), isList, hasState(held, new HashSet<>())));
        }
        ValueFlow flow = new ValueFlow(type);
        Constructor<?> constructor = ClassTargets.constructorOf(type);
        int taken = 0;
        if (constructor != null) {
            List<Object> arguments = new ArrayList<>();
            for (Target.Component parameter : ClassTargets.of(type).components()) {
                boolean fed = taken < components.size()
                        && components.get(taken).name().equals(parameter.name());
                arguments.add(
                        fed ? given.get(taken++) : new ValueFlow.Given(given.size() + arguments.size(), false, false));
            }
            flow.call(constructor, arguments);
        }
        for (int i = taken; i < components.size(); i++) {
            BeanProperties.Property property = Objects.requireNonNull(
                    BeanProperties.of(type).get(components.get(i).name()));
            Method setter = BeanTargets.setterOf(type, property);
            if (setter != null) {
                flow.call(setter, List.of(given.get(i)));
            } else {
                flow.set(Objects.requireNonNull(property.field()).getName(), given.get(i));
            }
        }
        List<Fate> fates = new ArrayList<>();
        for (Target.Component component : components) {
            Member reader = of(type, component.name());
            Object value = reader instanceof Method method
                    ? flow.call(method, List.of())
                    : reader == null ? null : flow.get(reader.getName());
            if (value instanceof ValueFlow.Given same && same.index() == fates.size() && flow.isIntact(same)) {
                fates.add(flow.isRearranged(same) ? Fate.REARRANGED : Fate.KEPT);
            } else {
                fates.add(reader == null ? Fate.LOST : Fate.REPLACED);
            }
        }
        return fates;
    }
}
