package dev.rowloom.internal.dsl.statement;

import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.connection.DefaultQueryConnection;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.CursorValues;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.FieldTrees;
import dev.rowloom.internal.request.Filters;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.Pick;
import dev.rowloom.internal.request.PickedSelection;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.request.SearchRequests;
import dev.rowloom.internal.request.SortParser;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Serialization;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.statement.CursorPage;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Applies a search request to a query. Its filter is AND-ed with the query's own, so it can only narrow. */
final class Searches {

    private Searches() {}

    static CursorPage<Map<String, @Nullable Object>> run(
            DefaultQueryConnection db, SelectNode whole, SearchRequest given) {
        SearchRequests.Parsed request = Unwrap.own(given, SearchRequests.Parsed.class, "search request");
        RequestPolicy policy = db.policy();
        RequestLimits limits = policy.limits();
        Invalid.requireWithin(limits, Limit.MAX_BODY_BYTES, request.bytes(), "", "bytes");
        Serialization json = policy.serialization().inView(request.view());
        Field.Group fields = FieldTrees.root(whole.selection(), json);

        SelectNode query =
                filtered(Pages.withoutPaths(whole), Filters.compile(fields, request.filter(), "filter", policy));
        List<SortItem> asked = request.sort()
                .map(sort -> SortParser.parse(fields, sort, limits, false))
                .orElse(List.of());
        Pick pick = request.fields().isEmpty() ? Pick.all() : Pick.ofPaths(fields, request.fields(), "fields");
        // Which rows are distinct, or whether they are aggregated, must not depend on what is picked.
        query = query.withSelection(PickedSelection.toRead(fields, pick, whole.distinct() || isOneGroup(whole)))
                .withOrdering(query.ordering()
                        .withSorts(Lists.concat(asked, query.ordering().sorts())));

        int size =
                request.size().orElse(Math.min(limits.get(Limit.DEFAULT_PAGE_SIZE), limits.get(Limit.MAX_PAGE_SIZE)));
        String cursor = request.before().or(request::after).orElse(null);
        return new Pages(db, true)
                .byCursor(
                        query,
                        whole.selection(),
                        () -> new CursorValues(whole.selection(), fields, json),
                        cursor,
                        request.before().isEmpty(),
                        size);
    }

    private static SelectNode filtered(SelectNode query, Node filter) {
        Rows rows = query.rows();

        return query.withRows(
                isOneGroup(query) || Nodes.containsAggregate(filter) ? rows.andHaving(filter) : rows.andWhere(filter));
    }

    private static boolean isOneGroup(SelectNode query) {
        return query.rows().groupBy().isEmpty()
                && (Nodes.containsAggregate(query.rows().having())
                        || SelectedField.of(query.selection()).stream()
                                .anyMatch(field -> Nodes.containsAggregate(field.node())));
    }
}
