package dev.rowloom.dynamic;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.expr.Condition;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes conditions on the fields of one projection from untrusted filters. The manual's page on the filter language has
 * the operators. A filter that is null or empty gives a skipped condition. One that tests an aggregate goes to {@code
 * having}, if it is passed to {@code where} as it is.
 *
 * <p>Only Rowloom implements it.
 */
public interface DynamicCondition {

    /**
     * Reads a filter from JSON text.
     *
     * @throws InvalidQueryException if it is wrong or passes a limit
     */
    Condition withJson(@Nullable String filter);

    /**
     * Reads a filter from maps, collections and values. An operand is text, a number, a boolean or of the field's type.
     *
     * @throws InvalidQueryException if it is wrong or passes a limit
     */
    Condition withValues(@Nullable Map<String, ? extends @Nullable Object> filter);

    /**
     * Matches free text, as a search does with its {@code q}.
     *
     * @throws InvalidQueryException if the projection has no text search, or the text passes a limit
     */
    Condition withText(@Nullable String text);
}
