package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.filter.RowConditions;
import dev.rowloom.internal.tree.Shape;
import org.jspecify.annotations.Nullable;

/**
 * All that the steps of planning may depend on, beside the statement.
 *
 * @param collation the one that ignores case, if the connection has one
 */
public record PlanContext(
        Shape shape,
        RowConditions filters,
        Engine engine,
        SchemaFacts facts,
        boolean allowEmptyString,
        @Nullable String collation) {

    public DerivedTables derived() {
        return new DerivedTables(engine);
    }
}
