package dev.rowloom.projection;

import dev.rowloom.expr.Selectable;
import dev.rowloom.table.Table;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A projection with no class behind it. It is read as an unmodifiable map, in order, that keeps null values.
 *
 * <p>Only Rowloom implements it.
 */
public interface Fields extends Projection<Map<String, @Nullable Object>> {

    /** Adds a field at the end. Its name must be new, not blank, and without a dot. */
    Fields with(String name, Selectable<?> value);

    /** Reads the fields into the components of the same names, as {@link Table#into} does with columns. */
    <R> Into<R> into(Class<R> type);
}
