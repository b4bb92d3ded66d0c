package dev.rowloom.internal.tree;

import dev.rowloom.internal.type.Adapter;
import java.util.function.Function;

/**
 * Stands for a function that makes what a client is shown, until a connection runs it with its {@link Serialization}.
 *
 * @param maker must equal another that does the same, so that two queries can be combined
 */
public record Presenter(Function<Serialization, Function<Object, Object>> maker) implements Adapter.Declared {
    @Override
    public Object apply(Object value) {
        throw new IllegalStateException("Only a connection knows how its objects are written");
    }
}
