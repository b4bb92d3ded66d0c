package dev.rowloom.internal.type;

import dev.rowloom.internal.tree.Documents;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The stored form of an object in a JSON column. It has no text until a connection, with its converter, runs it. */
public record Document(Object value, Type type) {

    /** Copies a list, a set or a map, which a caller may fill anew for the next row. Other objects cannot be copied. */
    public static Document of(Object value, Type type) {
        Type declared = rawOf(type);
        if (declared == List.class) {
            return new Document(new ArrayList<>((List<?>) value), type);
        }
        if (declared == Set.class) {
            return new Document(new LinkedHashSet<>((Set<?>) value), type);
        }
        return new Document(declared == Map.class ? new LinkedHashMap<>((Map<?, ?>) value) : value, type);
    }

    /** Returns the type without its type arguments. */
    public static Type rawOf(Type type) {
        return type instanceof ParameterizedType generic ? generic.getRawType() : type;
    }

    /**
     * Stands for the function that reads such objects, until {@link Documents#reading} makes that.
     *
     * @param then what the type's adapters do to the object
     */
    public record Reader(Type type, Function<Object, ?> then) implements Adapter.Declared {

        /** One instance, so that two declarations of one type have equal readers. */
        private static final Function<Object, Object> AS_READ = Function.identity();

        public Reader(Type type) {
            this(type, AS_READ);
        }

        /** Returns the class of the elements, if it gives a list as that was read, and else {@code Object}. */
        public Class<?> elementType() {
            if (!then.equals(AS_READ) || !(type instanceof ParameterizedType list) || list.getRawType() != List.class) {
                return Object.class;
            }
            return rawOf(list.getActualTypeArguments()[0]) instanceof Class<?> known ? known : Object.class;
        }

        @Override
        public Object apply(Object json) {
            throw new IllegalStateException("Only a connection can read " + type.getTypeName() + " from JSON");
        }

        Reader followedBy(Function<Object, Object> next) {
            return new Reader(type, then.andThen(next));
        }
    }
}
