package dev.rowloom.dynamic;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The fields of an object that a request has picked, as an unmodifiable map in the projection's order. Its keys are the
 * names that the response has, and a nested object is a map too. Under Spring, Jackson writes each value as it would in
 * the whole object, and OpenAPI describes it as {@code R} with optional fields.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <R> the class of the whole object
 */
public interface Picked<R> extends Map<String, @Nullable Object> {}
