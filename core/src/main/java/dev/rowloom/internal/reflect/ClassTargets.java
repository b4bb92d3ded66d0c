package dev.rowloom.internal.reflect;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Target;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Learns the components of a class given to {@code into}: a record, a class with one constructor, or a bean. */
public final class ClassTargets {

    /**
     * @param base takes the components that must all be fed
     * @param optional the other properties, which are set if something feeds them
     * @param wider one target for each choice of those, since a plan knows a target by its identity
     */
    private record Known(
            Target base, Map<String, BeanProperties.Property> optional, Map<List<Set<String>>, Target> wider) {}

    private interface Reflective<T> {
        T get() throws ReflectiveOperationException;
    }

    private static final ClassValue<Known> KNOWN = new ClassValue<>() {
        @Override
        protected Known computeValue(Class<?> type) {
            Target base = withAccess(type, () -> inspect(type));
            return new Known(base, optionalProperties(base), new ConcurrentHashMap<>());
        }
    };

    private ClassTargets() {}

    /** Returns the target of the components that a class cannot do without: its constructor's, or a bean's setters. */
    public static Target of(Class<?> type) {
        return KNOWN.get(type).base;
    }

    /** Returns the target that also sets those of the {@link #optionalNames} that are fed, and nothing that is ignored. */
    public static Target of(Class<?> type, Set<String> fed, Set<String> ignored) {
        Known known = KNOWN.get(type);
        Set<String> chosen = known.optional.isEmpty()
                ? Set.of()
                : known.optional.keySet().stream()
                        .filter(name -> fed.contains(name) && !ignored.contains(name))
                        .collect(Collectors.toSet());
        return chosen.isEmpty() && ignored.isEmpty()
                ? known.base
                : known.wider.computeIfAbsent(
                        List.of(chosen, Set.copyOf(ignored)),
                        key -> withAccess(type, () -> {
                            boolean isBean = isBean(type);
                            List<BeanProperties.Property> set = new ArrayList<>(isBean ? demanded(type) : List.of());
                            set.removeIf(property -> ignored.contains(property.name()));
                            known.optional.values().stream()
                                    .filter(property -> chosen.contains(property.name()))
                                    .forEach(set::add);
                            return BeanTargets.setting(
                                    isBean ? blank(type) : BeanTargets.without(known.base, ignored), set);
                        }));
    }

    private static List<BeanProperties.Property> demanded(Class<?> type) {
        return BeanProperties.of(type).values().stream()
                .filter(BeanProperties.Property::hasPublicSetter)
                .toList();
    }

    /** Returns the constructor that makes a class, or null if that takes no component. */
    static @Nullable Constructor<?> constructorOf(Class<?> type) {
        if (type.isRecord()) {
            return withAccess(type, () -> canonicalConstructor(type));
        }
        return isBean(type) ? null : withArguments(type).get(0);
    }

    /** Returns the other properties of a class, such as an entity's key that has no setter. */
    public static Set<String> optionalNames(Class<?> type) {
        return KNOWN.get(type).optional.keySet();
    }

    private static Map<String, BeanProperties.Property> optionalProperties(Target base) {
        if (base.type().isRecord()) {
            return Map.of();
        }
        Map<String, BeanProperties.Property> all = BeanProperties.of(base.type());
        Map<String, BeanProperties.Property> optional = new TreeMap<>(all);
        for (Target.Component component : base.components()) {
            BeanProperties.Property taken = optional.remove(component.name());
            Field field = taken == null ? null : taken.field();
            optional.values().removeIf(other -> field != null && field.equals(other.field()));
        }
        // A getter with no field of its name is computed from the others, unless a spare field may be behind it.
        boolean hasSpareField = optional.values().stream()
                .anyMatch(property ->
                        property.getter() == null && property.setters().isEmpty());
        optional.values()
                .removeIf(property -> property.setters().isEmpty()
                        && (property.field() == null
                                ? !hasSpareField
                                : Modifier.isTransient(property.field().getModifiers())));
        return optional;
    }

    private static <T> T withAccess(Class<?> type, Reflective<T> work) {
        try {
            return work.get();
        } catch (ReflectiveOperationException | InaccessibleObjectException e) {
            throw new QueryDefinitionException(
                    "into(..) has no access to " + type.getName()
                            + ". Open its package to Rowloom, or use row(..).to(..).",
                    e);
        }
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
                        component.getName(), record, component.getGenericType(), NullMarks.isNonNull(component)));
    }

    /** @param owner the class that is made, which may have given a value to a type variable of its superclass */
    static Target.Component component(String name, Class<?> owner, Type declared, boolean nonNull) {
        Type generic = GenericTypes.resolved(declared, owner);
        Class<?> type = GenericTypes.erased(generic);
        Type element = (type == Optional.class || type == Set.class || type.isAssignableFrom(List.class))
                        && generic instanceof ParameterizedType holder
                ? GenericTypes.resolved(holder.getActualTypeArguments()[0], owner)
                : Object.class;
        return new Target.Component(name, type, element instanceof Class<?> known ? known : Object.class, nonNull);
    }

    /** Makes a target at which a list can feed a {@code Set}, which keeps its order. */
    static Target target(
            Class<?> type,
            List<Target.Component> components,
            Target.Factory factory,
            @Nullable Supplier<@Nullable MethodHandle> constructor) {
        int[] sets = IntStream.range(0, components.size())
                .filter(i -> components.get(i).type() == Set.class)
                .toArray();
        return sets.length == 0
                ? Target.factory(type, components, factory, constructor)
                : Target.factory(
                        type,
                        components,
                        values -> {
                            @Nullable Object[] given = values.clone();
                            for (int place : sets) {
                                given[place] = given[place] instanceof List<?> list
                                        ? new LinkedHashSet<Object>(list)
                                        : given[place];
                            }
                            return factory.create(given);
                        },
                        null);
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
        List<Constructor<?>> withArguments = withArguments(type);
        if (isBean(type)) {
            return BeanTargets.setting(blank(type), demanded(type));
        }
        if (withArguments.size() != 1) {
            throw unfit(type, "has " + withArguments.size() + " constructors with parameters, and is no bean");
        }
        Constructor<?> constructor = withArguments.get(0);
        List<String> names = parameterNames(constructor);
        List<Target.Component> components = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            components.add(component(
                    names.get(i),
                    type,
                    constructor.getParameters()[i].getParameterizedType(),
                    NullMarks.isNonNull(constructor, i)));
        }
        return constructed(constructor, components);
    }

    private static List<Constructor<?>> withArguments(Class<?> type) {
        return Stream.<Constructor<?>>of(type.getDeclaredConstructors())
                .filter(each -> !each.isSynthetic() && each.getParameterCount() > 0)
                .toList();
    }

    private static boolean isBean(Class<?> type) {
        return !type.isRecord()
                && Stream.of(type.getDeclaredConstructors())
                        .anyMatch(each -> !each.isSynthetic() && each.getParameterCount() == 0)
                && (BeanProperties.of(type).values().stream().anyMatch(BeanProperties.Property::hasVisibleSetter)
                        ? !isDataClass(type)
                        : withArguments(type).size() != 1 && hasFields(type));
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
        return target(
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

    private static boolean hasFields(Class<?> type) {
        return BeanProperties.of(type).values().stream().anyMatch(property -> property.field() != null);
    }

    private static Target blank(Class<?> type) throws ReflectiveOperationException {
        Constructor<?> constructor = type.getDeclaredConstructor();
        constructor.setAccessible(true);
        MethodHandle create =
                MethodHandles.lookup().unreflectConstructor(constructor).asType(MethodType.methodType(Object.class));
        return Target.factory(type, List.of(), values -> (Object) create.invokeExact(), null);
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

    static QueryDefinitionException unfit(Class<?> type, String reason) {
        return new QueryDefinitionException("into(..) cannot make a " + type.getName() + ", which " + reason
                + ". Use a record, a class with one constructor or a bean, or call row(..).to(..).");
    }
}
