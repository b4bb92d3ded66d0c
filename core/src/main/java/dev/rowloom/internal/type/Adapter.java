package dev.rowloom.internal.type;

import java.util.function.Function;

/** Converts between a stored value and the user's type. */
public record Adapter(Class<?> javaType, Function<Object, Object> read, Function<Object, Object> write) {

    /** Reads a computed decimal with a scale that is the same on every engine. It never changes the number. */
    public interface Rescaling extends Function<Object, Object> {}

    /** A function that equals another of the same declaration, so that the two can share a slot. */
    public interface Declared extends Function<Object, Object> {}

    /** Returns the adapter that goes on from this one's Java type to another. */
    public Adapter followedBy(Adapter outer) {
        return new Adapter(
                outer.javaType,
                read instanceof Document.Reader reader ? reader.followedBy(outer.read) : read.andThen(outer.read),
                outer.write.andThen(write));
    }
}
