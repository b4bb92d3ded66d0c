package dev.rowloom.spring.internal.jackson;

/** A picked map as the whole body of a response. */
public interface PickedBody {

    boolean isWrittenBy(Class<?> converter);

    /** Returns what Jackson writes in the same way, and is no map. */
    Object asValue();
}
