package dev.rowloom.internal.jdbc;

import dev.rowloom.internal.dialect.DriverHabits;
import dev.rowloom.internal.read.RowReader;
import org.jspecify.annotations.Nullable;

/**
 * All that statements of one shape share.
 *
 * @param reader for a query's rows or an insert's key, else null
 * @param generatedKey the column to ask the driver for, if the SQL itself does not return it
 * @param hasRawSql whether it holds a user's SQL, which might add a column
 * @param usesOwnFunctions whether it may call {@link DriverHabits#installFunctions Rowloom's SQL functions}
 */
public record Plan(
        String sql,
        Binder binder,
        @Nullable RowReader reader,
        @Nullable String generatedKey,
        boolean hasRawSql,
        boolean usesOwnFunctions) {}
