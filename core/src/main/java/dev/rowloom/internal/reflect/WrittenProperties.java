package dev.rowloom.internal.reflect;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Target;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of an object that is written. They come from its fields, since a getter may mask a value or replace
 * a null. A proxy's own fields are empty, so a getter that a subclass overrides is called instead.
 */
public final class WrittenProperties {
    /** Hibernate, Spring and Byte Buddy name their subclasses so. Their own properties are no data. */
    private static final Pattern GENERATED = Pattern.compile("\\$\\$|\\$HibernateProxy|\\$ByteBuddy");

    /** Starts the fields that Hibernate adds to an entity whose getters load its attributes. */
    private static final String ENHANCED = "$$_hibernate_";

    private static final Set<String> DEMANDS_VALUE = Set.of(
            "java.lang.NullPointerException",
            "java.lang.IllegalStateException",
            "java.util.NoSuchElementException",
            "kotlin.UninitializedPropertyAccessException");

    /** Gives one value of an object. */
    public interface Reader {
        @Nullable
        Object read(Object instance);
    }

    private static final ClassValue<WrittenProperties> KNOWN = new ClassValue<>() {
        @Override
        protected WrittenProperties computeValue(Class<?> type) {
            return new WrittenProperties(type);
        }
    };

    private final Class<?> type;
    private final Class<?> declared;
    private final Map<String, BeanProperties.Property> properties;
    private final Map<String, Reader> readers = new ConcurrentHashMap<>();

    private WrittenProperties(Class<?> type) {
        Class<?> own = type;
        while (GENERATED.matcher(own.getName()).find() && own.getSuperclass() != Object.class) {
            own = own.getSuperclass();
        }
        this.type = type;
        this.declared = own;
        this.properties = type.isRecord() ? Map.of() : BeanProperties.of(type);
    }

    public static WrittenProperties of(Class<?> type) {
        return KNOWN.get(type);
    }

    /** Returns a component of an object or an entry of a map, and of an {@code Optional} what that holds. */
    public static @Nullable Object valueOf(Object owner, String name) {
        Object value = owner instanceof Map<?, ?> map
                ? map.get(name)
                : of(owner.getClass()).reader(name).read(owner);
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    /** Returns the components that must each have a column. */
    public List<String> required() {
        return Lists.map(ClassTargets.of(declared).components(), Target.Component::name);
    }

    /** Returns the properties that are written if they have one. */
    public List<String> optional() {
        if (properties.isEmpty()) {
            return List.of();
        }
        Set<String> settable = ClassTargets.optionalNames(declared);
        List<String> required = required();
        return BeanProperties.of(declared).values().stream()
                .filter(property -> settable.contains(property.name())
                        ? property.field() != null || property.getter() != null
                        : property.field() == null && !required.contains(property.name()))
                .map(BeanProperties.Property::name)
                .toList();
    }

    public Reader reader(String name) {
        return readers.computeIfAbsent(name, this::find);
    }

    private Reader find(String name) {
        BeanProperties.Property property = properties.get(name);
        Field field = property == null ? null : property.field();
        Method getter = property == null ? null : getterOf(property);
        if (getter != null && (field == null || isIntercepted(getter, field)) && getter.trySetAccessible()) {
            return reading(handleOf(getter));
        }
        if (field != null && isProxyOver(field.getDeclaringClass())) {
            throw refusal(
                    name,
                    "has no getter that this proxy passes on",
                    "Add one that is not final, or write the object behind the proxy");
        }
        MethodHandle stored = InstanceFields.find(type, field == null ? name : field.getName());
        if (stored == null) {
            throw refusal(name, "has no getter or field of its name", "Add one, or set the columns yourself");
        }
        return getter == null || !getter.trySetAccessible() ? reading(stored) : loading(stored, handleOf(getter));
    }

    private static Reader reading(MethodHandle handle) {
        return instance -> InstanceFields.read(handle, instance);
    }

    /** A getter may fill its field on first use. What it returns is not taken, since it may stand in for a null. */
    private static Reader loading(MethodHandle field, MethodHandle getter) {
        return instance -> {
            Object value = InstanceFields.read(field, instance);
            if (value != null) {
                return value;
            }
            try {
                InstanceFields.read(getter, instance);
            } catch (RuntimeException unset) {
                // A getter that demands a value has none yet, as for a key that the database will generate.
                if (!DEMANDS_VALUE.contains(unset.getClass().getName())) {
                    throw unset;
                }
            }
            return InstanceFields.read(field, instance);
        };
    }

    /** A getter can also have the field's very name, as a record's does. */
    private @Nullable Method getterOf(BeanProperties.Property property) {
        if (property.getter() != null) {
            return property.getter();
        }
        return methods()
                .filter(method -> method.getName().equals(property.name()) && method.getParameterCount() == 0)
                .filter(method -> method.getReturnType() != void.class && !Modifier.isStatic(method.getModifiers()))
                .findFirst()
                .orElse(null);
    }

    private boolean isIntercepted(Method getter, Field field) {
        Class<?> holder = field.getDeclaringClass();
        return (getter.getDeclaringClass() != holder && holder.isAssignableFrom(getter.getDeclaringClass()))
                ? getter.getDeclaringClass() == type || type == declared
                : type == declared && properties.keySet().stream().anyMatch(name -> name.startsWith(ENHANCED));
    }

    private boolean isProxyOver(Class<?> holder) {
        return type != declared && holder.isAssignableFrom(declared);
    }

    private Stream<Method> methods() {
        return Stream.<Class<?>>iterate(type, owner -> owner != Object.class, Class::getSuperclass)
                .flatMap(owner -> Stream.of(owner.getDeclaredMethods()));
    }

    private QueryDefinitionException refusal(String name, String problem, String remedy) {
        return new QueryDefinitionException("The component \"" + name + "\" of " + declared.getSimpleName() + " "
                + problem + ", so it would be lost. " + remedy + ".");
    }

    private static MethodHandle handleOf(Method getter) {
        try {
            return MethodHandles.lookup().unreflect(getter).asType(MethodType.genericMethodType(1));
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("The getter was made accessible", e);
        }
    }
}
