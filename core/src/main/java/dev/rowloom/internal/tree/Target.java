package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an object of a projection is made into. One exists for each class or constructor reference. */
public final class Target {

    /** How the object is made. */
    public enum Style {
        MAP,
        /** By the function given to {@code row(..).to(..)}. */
        FUNCTION,
        /** By {@link #factory}. */
        FACTORY
    }

    /**
     * One value that the object is made from.
     *
     * @param type {@code Object} if it is not known
     * @param element what an {@code Optional} or a list holds, or {@code Object}
     * @param nonNull whether it is primitive, or JSpecify marks it so
     */
    public record Component(String name, Class<?> type, Class<?> element, boolean nonNull) {

        public Component(String name, Class<?> type, boolean nonNull) {
            this(name, type, Object.class, nonNull);
        }
    }

    /** Where the components go by their real names, and not by their places. */
    public enum Naming {
        NOWHERE,
        /** Everywhere but in the hash of a cursor, whose input must never change. */
        OUTSIDE_CURSORS,
        EVERYWHERE
    }

    /** Makes an object from the values of its components. It does not keep the array. */
    public interface Factory {
        Object create(@Nullable Object[] values) throws Throwable;
    }

    private final Style style;
    private final Class<?> type;
    private final List<Component> components;
    private final Naming naming;
    private final @Nullable Factory factory;
    private final @Nullable Supplier<@Nullable MethodHandle> constructor;

    private Target(
            Style style,
            Class<?> type,
            List<Component> components,
            Naming naming,
            @Nullable Factory factory,
            @Nullable Supplier<@Nullable MethodHandle> constructor) {
        this.constructor = constructor;
        this.style = style;
        this.type = type;
        this.components = List.copyOf(components);
        this.naming = naming;
        this.factory = factory;
    }

    public static Target map(List<String> names) {
        return new Target(
                Style.MAP,
                Map.class,
                Lists.map(names, name -> new Component(name, Object.class, false)),
                Naming.EVERYWHERE,
                null,
                null);
    }

    /** Takes the record's constructor if the function does nothing but call it, and so names the components. */
    public static Target function(
            Class<?> type,
            List<Component> components,
            Naming naming,
            @Nullable Supplier<@Nullable MethodHandle> constructor) {
        return new Target(Style.FUNCTION, type, components, naming, null, constructor);
    }

    public static Target factory(
            Class<?> type,
            List<Component> components,
            Factory factory,
            @Nullable Supplier<@Nullable MethodHandle> constructor) {
        return new Target(Style.FACTORY, type, components, Naming.EVERYWHERE, factory, constructor);
    }

    public Style style() {
        return style;
    }

    public Class<?> type() {
        return type;
    }

    public List<Component> components() {
        return components;
    }

    /** Tells whether the components have their real names, so that a path can reach them. */
    public boolean named() {
        return naming != Naming.NOWHERE;
    }

    /** Returns the constructor that takes the components and makes the whole object, if there is one within reach. */
    public @Nullable MethodHandle constructor() {
        return constructor == null ? null : constructor.get();
    }

    public Factory factory() {
        return Objects.requireNonNull(factory);
    }

    /** Returns the dotted path of a component, given the path of the object, which is empty for the outermost. */
    public String path(String parent, int component) {
        return join(parent, components.get(component).name());
    }

    /** Returns the path as the hash of a cursor has it. */
    String cursorPath(String parent, int component) {
        return join(
                parent, naming == Naming.EVERYWHERE ? components.get(component).name() : nameOfPlace(component));
    }

    public static String nameOfPlace(int component) {
        return "#" + (component + 1);
    }

    static String join(String parent, String name) {
        return parent.isEmpty() || name.isEmpty() ? parent + name : parent + "." + name;
    }

    void describe(Shape shape) {
        if (style != Style.MAP) {
            shape.token(this);
            return;
        }
        shape.token(style);
        shape.number(components.size());
        for (Component component : components) {
            shape.token(component.name());
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Target target
                        && style == Style.MAP
                        && target.style == Style.MAP
                        && components.equals(target.components));
    }

    @Override
    public int hashCode() {
        return style == Style.MAP ? components.hashCode() : System.identityHashCode(this);
    }
}
