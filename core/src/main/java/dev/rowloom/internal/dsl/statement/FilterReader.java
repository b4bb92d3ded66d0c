package dev.rowloom.internal.dsl.statement;

import dev.rowloom.dynamic.DynamicCondition;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.expr.Condition;
import dev.rowloom.internal.dsl.expr.BooleanExpression;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.FieldTrees;
import dev.rowloom.internal.request.Filters;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.JsonValues;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.request.search.FacetField;
import dev.rowloom.internal.request.search.OtherConditions;
import dev.rowloom.internal.request.search.QueryFilter;
import dev.rowloom.internal.request.search.SearchRequests;
import dev.rowloom.internal.request.search.TextSearch;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.tree.Skipped;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads filters and free text on the fields of one projection. */
public record FilterReader(Selection projection, Serialization json, Field.Group fields, RequestPolicy policy)
        implements DynamicCondition {

    public static FilterReader of(Selection projection, Serialization json, RequestPolicy policy) {
        return new FilterReader(projection, json, FieldTrees.root(projection, json), policy);
    }

    /** Returns the reader for a request, in the view of its response. */
    static FilterReader of(Selection projection, RequestPolicy policy, SearchRequests.Parsed request) {
        Invalid.requireWithin(
                policy.limits(),
                Limit.MAX_BODY_BYTES,
                request.bytes() + request.options().bytes(),
                "",
                "bytes");
        return of(projection, policy.serialization().inView(request.view()), policy);
    }

    @Override
    public Condition withJson(@Nullable String filter) {
        return BooleanExpression.ofRequest(Filters.compile(
                fields, filter == null ? null : JsonValues.parse(filter, "", policy.limits()), "", policy));
    }

    @Override
    public Condition withValues(@Nullable Map<String, ? extends @Nullable Object> filter) {
        return BooleanExpression.ofRequest(filter(filter == null ? Map.of() : filter, ""));
    }

    @Override
    public Condition withText(@Nullable String text) {
        return BooleanExpression.ofRequest(text(text));
    }

    Node filter(Map<String, ? extends @Nullable Object> filter, String path) {
        return Filters.compile(fields, QueryFilter.resolved(filter, fields), path, policy);
    }

    /** Returns a filter that has been checked, without its conditions on the field of a facet. */
    Node filterBeside(FacetField facet, Map<String, ? extends @Nullable Object> filter) {
        return Filters.compile(
                fields, OtherConditions.of(QueryFilter.resolved(filter, fields), fields, facet), "filter", policy);
    }

    Node text(@Nullable String text) {
        return text == null ? Skipped.CONDITION : new TextSearch(projection, fields).match(text, policy.limits());
    }

    @Nullable
    Node rank(String text) {
        return new TextSearch(projection, fields).rank(text);
    }
}
