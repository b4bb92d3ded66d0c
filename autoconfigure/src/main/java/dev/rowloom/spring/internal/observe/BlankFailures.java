package dev.rowloom.spring.internal.observe;

import dev.rowloom.RowloomException;
import java.lang.reflect.Constructor;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes stand-ins for failures. An observation tags a failure by its class, and a tracer exports its message and its
 * causes, where drivers quote values.
 */
final class BlankFailures {

    private static final String MESSAGE = "The query failed";

    /** Arguments that fit the constructors of Spring's and most other exceptions. */
    private static final Map<Class<?>, Object> BLANKS =
            Map.of(String.class, MESSAGE, int.class, 0, SQLException.class, new SQLException(MESSAGE));

    private BlankFailures() {}

    /** Returns an exception of the same class, or of the nearest superclass that can be made, that tells nothing more. */
    static Throwable like(Throwable failure) {
        for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
            for (Constructor<?> constructor : type.getConstructors()) {
                List<Class<?>> parameters = List.of(constructor.getParameterTypes());
                Throwable blank = BLANKS.keySet().containsAll(parameters) ? make(constructor, parameters) : null;
                if (blank != null) {
                    return blank;
                }
            }
        }
        return new RowloomException(MESSAGE);
    }

    private static @Nullable Throwable make(Constructor<?> constructor, List<Class<?>> parameters) {
        try {
            return (Throwable)
                    constructor.newInstance(parameters.stream().map(BLANKS::get).toArray());
        } catch (ReflectiveOperationException abstractOrHidden) {
            return null;
        }
    }
}
