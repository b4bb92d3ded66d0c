package dev.rowloom.internal.tree;

import java.lang.reflect.Type;
import java.util.function.Function;

/** The stored form of an object in a JSON column. It has no text until a connection, with its converter, runs it. */
public record Document(Object value, Type type) {

    /**
     * Stands for the function that reads such objects, until {@link Documents#reading} makes that.
     *
     * @param then what the type's adapters do to the object
     */
    public record Reader(Type type, Function<Object, ?> then) implements Function<Object, Object> {

        @Override
        public Object apply(Object json) {
            throw new IllegalStateException("Only a connection can read " + type.getTypeName() + " from JSON");
        }

        Reader followedBy(Function<Object, Object> next) {
            return new Reader(type, then.andThen(next));
        }
    }
}
