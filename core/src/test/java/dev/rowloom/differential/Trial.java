package dev.rowloom.differential;

import dev.rowloom.QueryConnection;
import dev.rowloom.QueryDefinitionException;
import dev.rowloom.differential.Evaluator.Result;
import dev.rowloom.differential.Model.Op;
import dev.rowloom.differential.Model.Page;
import dev.rowloom.differential.Model.Query;
import dev.rowloom.differential.Model.Term;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.internal.dsl.statement.SelectBuilder;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.OffsetPage;
import dev.rowloom.statement.Select;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;

/** One generated query, with one way to run and check it. */
final class Trial {
    enum Way {
        ROWS,
        OFFSET_PAGE,
        CURSOR_WALK,
        SEARCH,
        CACHED_PLAN,
        PARTITION,
        WRITE
    }

    private static final int MOST_ROWS = 400;

    private final Choices choices;
    private final Way way;
    private final boolean filtered;
    private final Query query;
    private final Search search;
    private final Term partition;
    private final Change change;

    /** With a {@code variation}, the same choices give the same query with other values. */
    Trial(Choices choices, Random variation) {
        this.choices = choices;
        way = choices.among(Way.values(), 8, 2, 2, 5, 2, 1, 2);
        filtered = choices.oneIn(5);
        int depth = 1 + choices.weighted(3, 6, 2);
        QueryMaker queries = new QueryMaker(choices, variation);
        change = way == Way.WRITE ? Change.make(choices, queries.terms(), depth) : null;
        if (change != null) {
            query = change.preview();
            partition = null;
        } else if (way == Way.PARTITION) {
            QueryMaker.Rows rows = queries.rows(Scope.empty(depth));
            query = queries.plain(rows);
            partition = queries.terms().condition(rows.all(), false);
        } else {
            query = queries.statement(depth, way != Way.CURSOR_WALK && way != Way.SEARCH);
            partition = null;
        }
        // A filter comes before a window, so it cannot be answered from finished objects.
        boolean windowed = query.summary() != null && !query.summary().grouped();
        search = way == Way.SEARCH ? new SearchMaker(choices, queries.terms()).search(query.shape(), !windowed) : null;
    }

    boolean isFiltered() {
        return filtered;
    }

    Page page() {
        return query.page();
    }

    /** Returns the number of rows that the query has or writes, or -1 if it was not run for its size. */
    int run(Site site, World world) {
        List<Result> all = expected(site, world);
        if (change != null) {
            List<World.Row> hidden = new ArrayList<>(filtered ? world.table(change.kind()) : List.of());
            hidden.removeAll(world.filtered().rows());
            return change.check(site.cached(filtered), site.cached(false), all, hidden);
        }
        Select<Object> select = select(site.cached(filtered));
        if (all.size() > MOST_ROWS || site.takesTooLongToPlan(select)) {
            return -1;
        }
        try {
            check(site, world, select, all);
        } catch (QueryDefinitionException refusal) {
            if (!refusal.getMessage().contains("A cursor needs a key")) {
                throw refusal;
            }
            checkOffsetPage(select, all); // the remedy that the message gives
        }
        return all.size();
    }

    private void check(Site site, World world, Select<Object> select, List<Result> all) {
        switch (way) {
            case ROWS -> Answers.checkRows("rows", all, query.page(), select.executeSelectMany());
            case OFFSET_PAGE -> checkOffsetPage(select, all);
            case CURSOR_WALK ->
                walk(
                        all,
                        cursor -> select.executeSelectAfter(cursor, pageSize(all)),
                        cursor -> select.executeSelectBefore(cursor, pageSize(all)));
            case SEARCH -> {
                List<Result> found = search.answer(all, site.nullsAreHighest());
                SearchRequest request = SearchRequest.fromJson(search.toJson(pageSize(found)));
                walk(
                        found,
                        cursor -> select.executeSearch(cursor == null ? request : request.withAfter(cursor)),
                        cursor -> select.executeSearch(request.withBefore(cursor)));
            }
            case CACHED_PLAN -> {
                Answers.checkRows("streamed rows", all, query.page(), streamed(select));
                new Trial(
                                Choices.replay(choices.made()),
                                new Random(choices.made().size()))
                        .runAfterItsLike(site, world);
            }
            default -> checkPartition(site.cached(filtered), select);
        }
    }

    private void checkOffsetPage(Select<Object> select, List<Result> all) {
        OffsetPage<Object> page = select.executeSelectPage();
        Answers.checkRows("page", all, query.page(), page.items());
        Answers.checkEqual("total", (long) all.size(), page.count());
    }

    List<Result> expected(Site site, World world) {
        return new Evaluator(filtered ? world.filtered() : world, site.nullsAreHighest()).allRows(query);
    }

    Select<Object> select(QueryConnection db) {
        Select<Object> select = Translator.select(db, query);
        if (choices.made().size() % 2 == 0
                || !(select instanceof SelectBuilder<Object> builder)
                || query.page().offset() == null) {
            return select;
        }
        // No generated table has the rows for an offset that is planned as a deep one.
        OrderAndLimit page = builder.node().ordering();
        return new SelectBuilder<>(
                builder.connection(),
                builder.node()
                        .withOrdering(new OrderAndLimit(page.sorts(), page.limit(), page.offset(), page.end(), true)));
    }

    private static List<Object> streamed(Select<Object> select) {
        try (Stream<Object> rows = select.executeSelectStream()) {
            return rows.toList();
        }
    }

    private void runAfterItsLike(Site site, World world) {
        Select<Object> cached = select(site.cached(filtered));
        Answers.checkEqual("cached SQL", select(site.fresh(filtered)).toSql(), cached.toSql());
        Answers.checkRows("rows by a cached plan", expected(site, world), query.page(), cached.executeSelectMany());
    }

    private static int pageSize(List<Result> all) {
        return all.size() / 3 + 1;
    }

    /** Walks to the end, and from the last page back to the start. */
    private static void walk(
            List<Result> all, Function<String, CursorPage<?>> after, Function<String, CursorPage<?>> before) {
        CursorPage<?> page = after.apply(null);
        List<Object> forwards = new ArrayList<>(page.items());
        while (page.next().isPresent() && forwards.size() <= all.size()) {
            page = after.apply(page.next().get());
            forwards.addAll(page.items());
        }
        Answers.checkRows("forward walk", all, Page.ALL, forwards);
        List<Object> backwards = new ArrayList<>(page.items());
        while (page.previous().isPresent() && backwards.size() <= all.size()) {
            page = before.apply(page.previous().get());
            backwards.addAll(0, page.items());
        }
        Answers.checkEqual("backward walk", Answers.plain(forwards), Answers.plain(backwards));
    }

    /** A condition, its negation and its null case share out the rows. The evaluator has no part in this. */
    private void checkPartition(QueryConnection db, Select<Object> whole) {
        List<Object> parts = new ArrayList<>();
        for (Term part : List.of(partition, TermMaker.test(Op.NOT, partition), TermMaker.test(Op.IS_NULL, partition))) {
            Term where = query.where() == null ? part : TermMaker.test(Op.AND, query.where(), part);
            parts.addAll(Translator.select(
                            db, new Query(query.from(), where, null, query.shape(), false, null, List.of(), Page.ALL))
                    .executeSelectMany());
        }
        Answers.checkEqual("partition", texts(whole.executeSelectMany()), texts(parts));
    }

    private static List<String> texts(List<Object> rows) {
        return Answers.plain(rows).stream().map(String::valueOf).sorted().toList();
    }

    @Override
    public String toString() {
        String text = way
                + (filtered ? " with row filters: " : ": ")
                + (change == null ? query : change)
                + (search == null ? "" : "\n  request: " + search.toJson(1))
                + (partition == null ? "" : "\n  by: " + partition);
        // What is absent or empty is left out.
        return text.replaceAll("(, )?\\w+=(null|\\[]|false|Page\\[offset=null, limit=null])(?=[,\\]])", "");
    }
}
