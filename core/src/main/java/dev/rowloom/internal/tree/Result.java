package dev.rowloom.internal.tree;

import java.util.function.IntUnaryOperator;

/**
 * What planning knows about one part of a projection.
 *
 * @param presence whether the database gave it, before any step in Java
 * @param optional whether the Java value can be null
 * @param type the Java type, or {@code Object} if it is not known
 * @param element what it holds if it is an {@code Optional} or a list, or {@code Object}
 */
public record Result(Reading reading, Presence presence, boolean optional, Class<?> type, Class<?> element) {

    public Result(Reading reading, Presence presence, boolean optional, Class<?> type) {
        this(reading, presence, optional, type, Object.class);
    }

    public Result withReading(Reading other) {
        return new Result(other, presence, optional, type, element);
    }

    public Result moved(IntUnaryOperator place) {
        return new Result(reading.moved(place), presence.moved(place), optional, type, element);
    }
}
