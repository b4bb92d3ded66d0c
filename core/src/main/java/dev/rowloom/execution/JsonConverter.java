package dev.rowloom.execution;

import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * Turns the objects of {@link dev.rowloom.expr.SqlTypes#jsonOf(Class) jsonOf} columns into JSON and back, usually with
 * the application's own mapper. All threads share it.
 *
 * <p>You may implement it.
 */
public interface JsonConverter {

    /**
     * Returns a value as one JSON document.
     *
     * @param type the declared type with its type arguments, or {@code Object} to go by the value's own class
     * @throws IOException if it cannot. That, like an unchecked exception, fails the statement before it is sent
     */
    String toJson(Object value, Type type) throws IOException;

    /**
     * Returns the value of the type that a document stands for, or null for JSON's null.
     *
     * @throws IOException if the document does not suit the type. An unchecked exception means the same
     */
    @Nullable
    Object fromJson(String json, Type type) throws IOException;
}
