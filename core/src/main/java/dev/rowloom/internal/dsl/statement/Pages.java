package dev.rowloom.internal.dsl.statement;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.internal.dsl.connection.DefaultQueryConnection;
import dev.rowloom.internal.jdbc.Bounds;
import dev.rowloom.internal.jdbc.Invocation;
import dev.rowloom.internal.jdbc.Plan;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.read.RequestBudget;
import dev.rowloom.internal.read.Results;
import dev.rowloom.internal.request.Cursor;
import dev.rowloom.internal.request.CursorValues;
import dev.rowloom.internal.request.Cursors;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Enclosing;
import dev.rowloom.internal.tree.FieldPath;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Paging;
import dev.rowloom.internal.tree.RowWithSortKey;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SortSignature;
import dev.rowloom.internal.tree.TemplateCall;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.OffsetPage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a query as a page. One instance serves one request, whose statements share its time. */
public final class Pages {

    /** So many rows with no long value fit in the driver, which then needs no transaction and no further round trip. */
    private static final int FEW_ROWS = 5_000;

    private final DefaultQueryConnection db;
    private final RequestLimits limits;
    private final boolean requested;

    private final RequestBudget budget;

    /** If a page is {@code requested} by a client, the limits on rows, bytes and time apply. */
    public Pages(DefaultQueryConnection db, boolean requested) {
        this(db, requested, budgetOf(db.policy().limits()));
    }

    /** Makes the pages of a request that has other statements too. */
    public Pages(DefaultQueryConnection db, RequestBudget budget) {
        this(db, true, budget);
    }

    private Pages(DefaultQueryConnection db, boolean requested, RequestBudget budget) {
        this.db = db;
        this.limits = db.policy().limits();
        this.requested = requested;
        this.budget = budget;
    }

    public static RequestBudget budgetOf(RequestLimits limits) {
        return new RequestBudget(limits.get(Limit.MAX_SECONDS), limits.get(Limit.MAX_BYTES));
    }

    /** Returns the results of all pages as they arrive, within the limits on exports. */
    @SuppressWarnings("unchecked") // the plan's reader makes them
    static <R> Stream<R> export(DefaultQueryConnection db, SelectNode query) {
        Pages pages =
                new Pages(db, new RequestBudget(db.policy().limits().get(Limit.MAX_EXPORT_SECONDS), Long.MAX_VALUE));
        // A response that has begun can no longer be refused.
        int most = pages.limits.get(Limit.MAX_EXPORT_RESULTS);
        if (pages.count(query) > most) {
            throw Invalid.at("", "The export passes the limit of " + most + " results. Narrow its filter.");
        }
        Stream<?> results = db.pipeline().stream(pages.prepare(
                query,
                new Paging(Paging.Mode.OFFSET, null),
                pages.bounds(Integer.MAX_VALUE, Long.MAX_VALUE, Bounds.Fetch.IN_STEPS)));
        return (Stream<R>) results;
    }

    /** @param number from 1 */
    <R> OffsetPage<R> byNumber(SelectNode query, int number, int size) {
        requireSize(size);
        long offset = (number - 1L) * size;
        Invalid.requireWithin(limits, Limit.MAX_OFFSET, offset, "page", "results before a page");
        return byOffset(query, offset, size);
    }

    public <R> OffsetPage<R> byOffset(SelectNode query, long offset, int size) {
        requireUnpaged(query);
        requireSize(size);
        if (offset < 0) {
            throw Invalid.at("offset", "It must be 0 or more.");
        }
        Invalid.requireWithin(limits, Limit.MAX_OFFSET, offset, "offset", "results before a page");
        return byOffset(query.withOrdering(
                query.ordering().withLimit(Values.count(size, "limit")).withOffset(Values.count(offset, "offset"))));
    }

    /**
     * Runs a query as its only page, with no count.
     *
     * @param most how many results it can have
     */
    public <R> List<R> whole(SelectNode query, long most) {
        return typed(new PageRead(query, rows -> new Paging(Paging.Mode.OFFSET, rows), Integer.MAX_VALUE, most)
                .results()
                .items());
    }

    <R> OffsetPage<R> byOffset(SelectNode query) {
        List<R> items = whole(query, amount(query.ordering().limit(), Long.MAX_VALUE));
        long offset = amount(query.ordering().offset(), 0);
        // A page that is short, and not past the end, is the last.
        if (items.size() < amount(query.ordering().limit(), Long.MAX_VALUE) && (offset == 0 || !items.isEmpty())) {
            return new OffsetPage<>(items, offset + items.size());
        }
        return new OffsetPage<>(items, count(query));
    }

    long count(SelectNode query) {
        SelectNode counted = query.withExtras(query.extras().locking(null).named(query.name() + ".count"));
        List<Long> count = typed(run(counted, new Paging(Paging.Mode.COUNT, null), 1));
        return count.get(0);
    }

    /** Runs a query that has its own order and limit, beside a page. */
    <R> List<R> all(SelectNode query) {
        return typed(run(query, Paging.NONE, Integer.MAX_VALUE));
    }

    <R> CursorPage<R> byCursor(SelectNode query, @Nullable String text, boolean forward, int size) {
        Selection whole = query.selection();
        return byCursor(query, whole, () -> CursorValues.of(whole, db.policy().json()), text, forward, size);
    }

    /**
     * Runs a query that may select only a part of a projection.
     *
     * @param open what a cursor with no secret may hold
     */
    public <R> CursorPage<R> byCursor(
            SelectNode query,
            Selection whole,
            Supplier<CursorValues> open,
            @Nullable String text,
            boolean forward,
            int size) {
        requireUnpaged(query);
        requireSize(size);
        Cursors cursors = db.policy().cursors();
        Cursor from = text == null || text.isBlank()
                ? null
                : cursors.read(text, forward ? "after" : "before", db.pipeline()::canHold);
        if (from != null && from.position().isEmpty()) {
            throw SortSignature.foreignCursor(forward);
        }
        PageRead page = new PageRead(
                query.withOrdering(query.ordering().withLimit(Values.count(size + 1L, "limit"))),
                rows -> new Paging(
                        forward ? Paging.Mode.FORWARD : Paging.Mode.BACKWARD,
                        from == null ? List.of() : from.values(),
                        from != null && from.inclusive(),
                        rows,
                        query.extras().paging().totalOrder()),
                size,
                size);
        SortSignature order = Objects.requireNonNull(page.call.plan().reader()).order();
        SelectNode resolved = withoutPaths(query);
        long sort = order.id() ^ computedKeys(resolved, whole).hashCode();
        if (from != null && from.sort() != sort) {
            throw SortSignature.foreignCursor(forward);
        }
        if (!cursors.areEncrypted()) {
            requireNoLeak(query.name(), open.get().leakedBy(resolved, order));
        }

        Results read = page.results();
        List<RowWithSortKey> rows = typed(read.items());
        Function<Integer, Cursor> at = index -> new Cursor(sort, rows.get(index).position(), false);
        Optional<String> onward =
                read.more() ? Optional.of(cursors.write(at.apply(rows.size() - 1))) : Optional.empty();
        Optional<String> back = from == null
                ? Optional.empty()
                : Optional.of(cursors.write(
                        rows.isEmpty() ? new Cursor(from.sort(), from.position(), !from.inclusive()) : at.apply(0)));
        List<@Nullable Object> items = new ArrayList<>();
        rows.forEach(row -> items.add(row.result()));
        if (!forward) {
            Collections.reverse(items);
        }
        return new CursorPage<>(typed(items), forward ? onward : back, forward ? back : onward);
    }

    /** Names the computed fields among the sort keys, since two can differ only in values, which no plan knows. */
    private static String computedKeys(SelectNode query, Selection whole) {
        return SelectedField.of(whole).stream()
                .filter(field -> !(Marked.unwrap(field.node()) instanceof Column column)
                        || column.table().isFresh())
                .filter(field -> query.ordering().sorts().stream().anyMatch(sort -> uses(sort.key(), field.node())))
                .map(SelectedField::cursorName)
                .sorted()
                .collect(Collectors.joining(","));
    }

    /** Stored cursors also count the key of a first row, beside a value that is computed from that row. */
    private static boolean uses(Node key, Node field) {
        return Nodes.contains(key, field::equals)
                || (key instanceof Operation guarded
                        && guarded.operator() == Operator.UNLESS_NULL
                        && guarded.operands().get(0) instanceof Enclosing around
                        && !(Marked.unwrap(guarded.operands().get(1)) instanceof Column)
                        && around.objects().stream().anyMatch(object -> field.equals(object.row())));
    }

    private static void requireNoLeak(String query, @Nullable Node leaked) {
        if (leaked != null) {
            Node value = leaked;
            while (Nodes.applies(value, Operator.UNLESS_NULL)) {
                value = ((Operation) value).operands().get(1);
            }
            throw new QueryDefinitionException("Query \"" + query + "\": any client could decode "
                    + (Marked.unwrap(value) instanceof Column column ? column : "a computed sort key")
                    + " from its cursor, though the projection hides, masks or does not select it. Set the property"
                    + " rowloom.cursor.secret, or call cursorSecret(..) on the builder, which encrypts cursors and ends the"
                    + " plain ones that clients hold. Or select the value as it is, or pass it to allowingInCursor(..)."
                    + (value instanceof TemplateCall ? " If the fragment is random, no cursor can follow it." : ""));
        }
    }

    /** Returns the query with an expression for each sort key that is a path, so that its projection can change. */
    static SelectNode withoutPaths(SelectNode query) {
        List<SelectedField> fields = SelectedField.of(query.selection());
        return query.withOrdering(query.ordering()
                .withSorts(Lists.map(
                        query.ordering().sorts(),
                        sort -> fields.stream()
                                .filter(field -> field.named() && sort.key().equals(new FieldPath(field.name())))
                                .findFirst()
                                .map(field -> sort.withKey(field.node(), false))
                                .orElse(sort))));
    }

    private List<@Nullable Object> run(SelectNode query, Paging paging, int results) {
        return db.pipeline()
                .select(prepare(query, paging, bounds(results, limits.get(Limit.MAX_ROWS), Bounds.Fetch.AT_ONCE)))
                .items();
    }

    private Invocation prepare(SelectNode query, Paging paging, Bounds bounds) {
        return db.pipeline()
                .prepare(db.customized(query.withExtras(query.extras().paged(paging))), bounds);
    }

    private Bounds bounds(int results, long rows, Bounds.Fetch fetch) {
        return requested ? new Bounds(results, rows, budget.secondsLeft(), budget, fetch) : Bounds.first(results);
    }

    /** The statement of a page. A driver would hold all its rows at once, so one that can be large is read in steps. */
    private final class PageRead {
        private final SelectNode query;
        private final Function<@Nullable Node, Paging> paging;
        private final int wanted;
        private final long most;
        private final Invocation call;

        /** @param paging is given the most rows to fetch with the lists */
        PageRead(SelectNode query, Function<@Nullable Node, Paging> paging, int wanted, long most) {
            this.query = query;
            this.paging = paging;
            this.wanted = wanted;
            this.most = most;
            this.call = limits.get(Limit.MAX_ROWS) > FEW_ROWS
                    ? prepare(FEW_ROWS, Bounds.Fetch.IF_FEW)
                    : prepare(limits.get(Limit.MAX_ROWS), Bounds.Fetch.AT_ONCE);
        }

        Results results() {
            boolean small = switch (call.plan().longValues()) {
                case NONE -> most <= FEW_ROWS;
                case IN_RESULTS -> most <= Plan.MOST_LONG_ROWS;
                case IN_LISTS -> false;
            };
            Results read = small || !requested ? db.pipeline().select(call) : Results.CUT;
            return read.isCut()
                    ? db.pipeline().select(prepare(limits.get(Limit.MAX_ROWS), Bounds.Fetch.IN_STEPS))
                    : read;
        }

        /** It asks for one more row than is allowed, so that too many are noticed. */
        private Invocation prepare(long rows, Bounds.Fetch fetch) {
            return Pages.this.prepare(
                    query,
                    paging.apply(requested ? Values.count(rows + 1, "limit") : null),
                    bounds(wanted, rows, fetch));
        }
    }

    private void requireSize(int size) {
        if (size < 1) {
            throw Invalid.at("size", "It must be 1 or more.");
        }
        if (requested) {
            Invalid.requireWithin(limits, Limit.MAX_PAGE_SIZE, size, "size", "results in a page");
        }
    }

    static void requireUnpaged(SelectNode query) {
        if (query.ordering().isPaged()) {
            throw new QueryDefinitionException(
                    "Query \"" + query.name()
                            + "\" has a limit or an offset, which the page would replace. Leave it out, or select from the query with asTable(..).");
        }
    }

    private static long amount(@Nullable Node count, long otherwise) {
        return count instanceof Value value && value.stored() instanceof Long rows ? rows : otherwise;
    }

    @SuppressWarnings("unchecked") // the plan's reader made them
    private static <T> List<T> typed(List<? extends @Nullable Object> items) {
        return (List<T>) items;
    }
}
