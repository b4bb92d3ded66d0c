package dev.rowloom.internal.dialect;

import dev.rowloom.internal.tree.ValueType;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A column as the database has it.
 *
 * @param type the engine's name for its type
 * @param nullable null if the engine cannot be relied on to tell
 * @param labels those of its enum type, or null if it has another type
 * @param fits whether a type may be declared for it
 */
public record StoredColumn(
        String type, @Nullable Boolean nullable, @Nullable List<String> labels, Predicate<ValueType> fits) {}
