package dev.rowloom.internal.dsl.statement;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.dynamic.Facet;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.Picked;
import dev.rowloom.dynamic.Search;
import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.internal.dsl.connection.DefaultQueryConnection;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.CursorValues;
import dev.rowloom.internal.request.Field;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.request.Masks;
import dev.rowloom.internal.request.Pick;
import dev.rowloom.internal.request.PickedSelection;
import dev.rowloom.internal.request.PlainPicked;
import dev.rowloom.internal.request.SortParser;
import dev.rowloom.internal.request.search.FacetField;
import dev.rowloom.internal.request.search.SearchRequests;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.OffsetPage;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request that has been checked against a query. Each way to run it is here, and {@link Pages} holds it to its limits. */
final class DefaultSearch<R> implements Search<R> {

    private final DefaultQueryConnection db;
    private final SearchRequests.Parsed request;
    private final FilterReader reader;
    private final @Nullable Node rank;
    private final Pick pick;
    private final List<FacetField> facets;
    private final @Nullable Integer number;
    private final boolean wantsTotal;

    /** The query with the request's text and sort, to which the page and each facet add a filter of their own. */
    private final SelectNode unfiltered;

    private final SelectNode matches;

    private DefaultSearch(DefaultQueryConnection db, SelectNode query, SearchRequests.Parsed request) {
        this.db = db;
        this.request = request;
        this.reader = FilterReader.of(query.selection(), db.policy(), request);
        this.number = request.page().orElse(null);
        this.wantsTotal = request.total();
        if (number != null && (request.after().isPresent() || request.before().isPresent())) {
            throw Invalid.at("page", "A page has a number or a cursor. Give only one of the two.");
        }
        Field.Group fields = reader.fields();
        Node filter = reader.filter(request.filter(), "filter");
        String words = request.q().orElse(null);
        SelectNode found = Searches.filtered(Pages.withoutPaths(query), reader.text(words));
        this.rank = words == null || request.sort().isPresent() ? null : reader.rank(words);
        List<SortItem> asked = rank != null
                ? List.of(new SortItem(rank, SortItem.Direction.DESC).withNulls(SortItem.NullPlace.LAST))
                : request.sort()
                        .map(sort -> SortParser.parse(fields, sort, db.limits()))
                        .orElse(List.of());
        this.unfiltered = found.withOrdering(
                found.ordering().withSorts(Lists.concat(asked, found.ordering().sorts())));
        this.matches = Searches.filtered(unfiltered, filter);
        this.pick = request.fields().isEmpty() ? Pick.all() : Pick.ofPaths(fields, request.fields(), "fields");
        this.facets = FacetField.named(fields, request.facets());
        Pages.requireUnpaged(query);
    }

    static <R> Search<R> of(DefaultQueryConnection db, SelectNode query, SearchRequest given) {
        SearchRequests.Parsed request = Searches.parsed(given);
        request.options().requireNoSlip();
        return new DefaultSearch<>(db, query, request);
    }

    static CursorPage<Map<String, @Nullable Object>> pickedByCursor(
            DefaultQueryConnection db, SelectNode query, SearchRequest given) {
        SearchRequests.Parsed request = Searches.parsed(given);
        DefaultSearch<?> search =
                new DefaultSearch<>(db, query, request.with(request.options().onlyTextOfBody()));
        return search.byCursor(new Pages(db, true), search.picked());
    }

    @Override
    public SearchPage<R> executePage() {
        return page(whole());
    }

    @Override
    public SearchPage<Picked<R>> executePickedPage() {
        return this.<Map<String, @Nullable Object>>page(picked()).map(PlainPicked::of);
    }

    @Override
    public long executeCount() {
        return new Pages(db, true).count(matches);
    }

    @Override
    public Stream<R> executeStream() {
        return Pages.export(db, whole());
    }

    @Override
    public Stream<Picked<R>> executePickedStream() {
        return Pages.<Map<String, @Nullable Object>>export(db, picked()).map(PlainPicked::of);
    }

    @Override
    public void executeEach(Consumer<? super R> action) {
        Objects.requireNonNull(action, "action");
        try (Stream<R> results = executeStream()) {
            results.forEachOrdered(action);
        }
    }

    @Override
    public void executePickedEach(Consumer<? super Picked<R>> action) {
        Objects.requireNonNull(action, "action");
        try (Stream<Picked<R>> results = executePickedStream()) {
            results.forEachOrdered(action);
        }
    }

    private SelectNode whole() {
        String hidden = Masks.hiddenButWritten(reader.fields(), reader.json());
        if (hidden != null) {
            throw new QueryDefinitionException(
                    "Query \"" + matches.name() + "\": its objects hold the hidden field \"" + hidden
                            + "\", which a response would show. Use executePickedPage(), executePickedEach(..) or executePickedStream(),"
                            + " or leave the field out of the class's JSON.");
        }
        if (!request.fields().isEmpty()) {
            throw Invalid.at("fields", "This endpoint always gives every field. Leave it out.");
        }
        return matches;
    }

    private SelectNode picked() {
        // Which rows are distinct, or whether they are aggregated, must not depend on what is picked.
        return matches.withSelection(
                PickedSelection.toRead(reader.fields(), pick, matches.distinct() || Searches.isOneGroup(matches)));
    }

    private <T> SearchPage<T> page(SelectNode query) {
        Pages pages = new Pages(db, true);
        if (number != null) {
            OffsetPage<T> page = pages.byNumber(query, number, size());
            return new SearchPage<>(
                    page.items(), Optional.empty(), Optional.empty(), OptionalLong.of(page.count()), facets(pages));
        }
        CursorPage<T> page = byCursor(pages, query);
        boolean onlyPage = page.next().isEmpty() && page.previous().isEmpty();
        OptionalLong total = wantsTotal
                ? OptionalLong.of(onlyPage ? page.items().size() : pages.count(query))
                : OptionalLong.empty();
        return new SearchPage<>(page.items(), page.next(), page.previous(), total, facets(pages));
    }

    private <T> CursorPage<T> byCursor(Pages pages, SelectNode query) {
        return pages.byCursor(
                query,
                reader.projection(),
                () -> new CursorValues(reader.projection(), reader.fields(), reader.json()).rankedBy(rank),
                request.before().or(request::after).orElse(null),
                request.before().isEmpty(),
                size());
    }

    private int size() {
        return request.size()
                .orElse(Math.min(
                        db.limits().get(Limit.DEFAULT_PAGE_SIZE), db.limits().get(Limit.MAX_PAGE_SIZE)));
    }

    private Map<String, List<Facet>> facets(Pages pages) {
        Map<String, List<Facet>> counted = new LinkedHashMap<>();
        for (FacetField facet : facets) {
            SelectNode results = Searches.filtered(unfiltered, reader.filterBeside(facet, request.filter()));
            List<Map<String, Object>> rows =
                    pages.all(new FacetQuery(results, facet).first(db.limits().get(Limit.MAX_FACET_VALUES)));
            counted.put(
                    facet.path(),
                    Lists.map(
                            rows,
                            row -> new Facet(
                                    facet.shown(Objects.requireNonNull(row.get(FacetQuery.VALUE)), reader.json()),
                                    (Long) Objects.requireNonNull(row.get(FacetQuery.COUNT)))));
        }
        return Collections.unmodifiableMap(counted);
    }
}
