package dev.rowloom.internal.dsl.statement;

import dev.rowloom.dynamic.DynamicCondition;
import dev.rowloom.expr.Condition;
import dev.rowloom.internal.dsl.expr.BooleanExpression;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.Filters;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.RequestPolicy;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads filters on the fields of one projection. */
public record FilterReader(Field.Group fields, RequestPolicy policy) implements DynamicCondition {

    @Override
    public Condition withJson(@Nullable String filter) {
        return read(filter == null ? null : JsonValues.parse(filter, "", policy.limits()));
    }

    @Override
    public Condition withValues(@Nullable Map<String, ? extends @Nullable Object> filter) {
        return read(filter);
    }

    private Condition read(@Nullable Object filter) {
        return new BooleanExpression(Filters.compile(fields, filter, "", policy));
    }
}
