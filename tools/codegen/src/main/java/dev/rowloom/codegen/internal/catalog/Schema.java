package dev.rowloom.codegen.internal.catalog;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All that was read from a database.
 *
 * @param defaultSchema the one whose tables need no qualifier
 * @param schemas the ones that were read, in the user's order
 * @param declared turns a stored name into the one that Rowloom must be given to reach it
 */
public record Schema(
        @Nullable String defaultSchema,
        List<String> schemas,
        List<StoredTable> tables,
        UnaryOperator<String> declared) {

    public Schema withTables(List<StoredTable> others) {
        return new Schema(defaultSchema, schemas, others, declared);
    }
}
