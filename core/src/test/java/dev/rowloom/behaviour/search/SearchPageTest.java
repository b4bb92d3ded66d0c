package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.parameters;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shelf.OFFER;
import static dev.rowloom.testing.Shelf.WARE;
import static dev.rowloom.testing.Shelf.ids;
import static dev.rowloom.testing.Shelf.shelf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.DynamicCondition;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.Picked;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.Search;
import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Condition;
import dev.rowloom.projection.Fields;
import dev.rowloom.projection.Projection;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Shelf.Brand;
import dev.rowloom.testing.Shelf.Offer;
import dev.rowloom.testing.Shelf.Size;
import dev.rowloom.testing.Shelf.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Records, page numbers, totals and exports. */
class SearchPageTest {

    private static Search<Offer> ask(QueryConnection db, String json) {
        return db.selectFrom(WARE).select(OFFER).search(request(json));
    }

    private static QueryConnection limited(Database database, Limit limit, int value) {
        shelf(database);
        return database.builder()
                .limits(RequestLimits.DEFAULTS.with(limit, value))
                .build();
    }

    private static QueryConnection recording(Database database, List<String> statements) {
        shelf(database);
        return database.builder()
                .listener(execution -> {
                    statements.add(execution.sql().text());
                    return outcome -> {};
                })
                .build();
    }

    @OnEveryEngine
    void aPageHasRecordsOrPickedFields(Database database) {
        QueryConnection db = shelf(database);
        SearchPage<Offer> page = ask(db, "{'sort': '-price, name', 'size': 2}").executePage();

        assertThat(page.items().get(1))
                .isEqualTo(new Offer(
                        2,
                        "Blue Kettle",
                        "blue",
                        Size.SMALL,
                        20,
                        new Brand(1, "Acme"),
                        List.of(new Verdict(5, "quiet"))));
        assertThat(page.total()).isEmpty();
        assertThat(page.facets()).isEmpty();
        Search<Offer> rest = ask(
                db,
                "{'sort': '-price, name', 'size': 2, 'fields': 'id,maker.name', 'after': '"
                        + page.next().orElseThrow() + "'}");
        List<Picked<Offer>> picked = rest.executePickedPage().items();
        assertThat(picked).hasToString("[{id=5, maker=null}, {id=3, maker={name=Éclair}}]");
        assertInvalid(rest::executePage, "fields", "every field");
        assertInvalid(rest::executeStream, "fields", "every field");
    }

    @OnEveryEngine
    void pagesByNumberHaveEachResultOnceAndTheTotal(Database database) {
        QueryConnection db = shelf(database);
        List<List<Integer>> pages = new ArrayList<>();
        for (int number = 1; number <= 3; number++) {
            SearchPage<Offer> page = ask(db, "{'sort': 'price', 'size': 4, 'page': " + number + "}")
                    .executePage();
            assertThat(page.total()).hasValue(6);
            assertThat(page.next()).isEmpty();
            pages.add(ids(page));
        }

        assertThat(pages).hasToString("[[4, 60, 2, 3], [5, 1], []]");
        assertInvalid(() -> request("{'page': 0}"), "page", "from 1");
        assertInvalid(() -> ask(db, "{'page': 2147483647, 'size': 1000}").executePage(), "page", "100000");
        assertInvalid(() -> ask(db, "{'page': 1, 'size': 1001}").executePage(), "size", "1000");
        assertInvalid(() -> ask(db, "{'page': 1, 'before': 'x'}"), "page", "number or a cursor");
        assertRefused(() -> db.selectFrom(WARE).select(OFFER).limit(1).search(request("{}")), "limit");
    }

    @OnEveryEngine
    void aPageTakesOneStatementForEachThingThatItCannotKnow(Database database) {
        List<String> sent = new ArrayList<>();
        QueryConnection db = recording(database, sent);

        SearchPage<Offer> first = ask(
                        db, "{'size': 4, 'sort': 'maker.name', 'total': true, 'facets': 'size,colour,size'}")
                .executePage();
        assertThat(first.total()).hasValue(6);
        assertThat(sent).hasSize(4);
        assertThat(sent.subList(1, 4)).noneMatch(sql -> sql.contains("maker") || sql.contains("review"));
        assertThat(ask(
                                db,
                                "{'sort': 'maker.name', 'total': true, 'after': '"
                                        + first.next().orElseThrow() + "'}")
                        .executePage()
                        .total())
                .hasValue(6);

        sent.clear();
        assertThat(ask(db, "{'total': true}").executePage().total()).hasValue(6);
        assertThat(ask(db, "{'page': 2, 'size': 4}").executePage().total()).hasValue(6);
        assertThat(sent).hasSize(2);
    }

    @OnEveryEngine
    void aCountAndAnExportIgnorePaging(Database database) {
        QueryConnection db = limited(database, Limit.MAX_ROWS, 1);
        String request = "{'filter': {'price': {'greaterThan': 5}}, 'sort': '-price', 'size': 5000, 'page': 9";
        List<Offer> all = new ArrayList<>();
        List<Picked<Offer>> picked = new ArrayList<>();

        ask(db, request + "}").executeEach(all::add);
        ask(db, request + ", 'fields': ['id']}").executePickedEach(picked::add);

        assertThat(all).extracting(Offer::id).containsExactly(1, 5, 3, 2, 60);
        assertThat(all.get(0).reviews()).hasSize(3);
        assertThat(picked).hasToString("[{id=1}, {id=5}, {id=3}, {id=2}, {id=60}]");
        assertThat(ask(db, request + "}").executeCount()).isEqualTo(5);
        assertThat(ask(db, "{'after': 'no cursor'}").executeCount()).isEqualTo(6);
    }

    @OnEveryEngine
    void anExportThatIsTooLargeNeverStarts(Database database) {
        assertInvalid(
                () -> ask(limited(database, Limit.MAX_EXPORT_RESULTS, 5), "{}").executePickedStream(), "", "5 results");
        try (Stream<Offer> all =
                ask(limited(database, Limit.MAX_EXPORT_RESULTS, 6), "{}").executeStream()) {
            assertThat(all.limit(2)).hasSize(2);
        }
        assertThat(database.pool().getHikariPoolMXBean().getActiveConnections()).isZero();
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aSlowExportFailsAndDoesNotJustEnd(Database database) {
        Search<Offer> search = ask(limited(database, Limit.MAX_EXPORT_SECONDS, 1), "{}");

        assertInvalid(() -> search.executeEach(offer -> pause(400)), "", "longer than 1 s");
    }

    @OnEveryEngine(Dialect.H2)
    void aPageSharesItsTimeWithItsTotalAndFacets(Database database) {
        shelf(database);
        QueryConnection db = database.builder()
                .limits(RequestLimits.DEFAULTS.with(Limit.MAX_SECONDS, 1))
                .customizer(statement -> {
                    pause(400);
                    return statement;
                })
                .build();

        assertInvalid(
                () -> ask(db, "{'page': 1, 'size': 1, 'facets': 'size,price'}").executePage(), "", "longer than 1 s");
    }

    private static void pause(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @OnEveryEngine
    void aHiddenFieldLeavesInNoRecord(Database database) {
        record Quiet(
                int id,
                @JsonIgnore int price,
                @JsonIgnore @Nullable Brand maker) {}
        QueryConnection db = shelf(database);
        Function<Projection<?>, Search<?>> first = projection ->
                db.selectFrom(WARE).where(WARE.id.eq(2)).select(projection).search(request("{}"));

        assertRefused(first.apply(OFFER.hiding("price"))::executePage, "\"price\"", "executePickedPage()");
        assertRefused(first.apply(OFFER.hiding("reviews.word"))::executeStream, "\"reviews.word\"");
        assertRefused(
                first.apply(fields().with(
                                "made",
                                WARE.maker().into(Brand.class).hiding("id").map(List::of)))::executePage,
                "\"made.id\"");
        assertRefused(
                () -> ask(
                                database.builder()
                                        .fieldNaming((type, name) -> name.equals("stars") ? null : name)
                                        .build(),
                                "{}")
                        .executePage(),
                "\"reviews.stars\"");
        assertThat(first.apply(WARE.into(Quiet.class)
                                .with("maker", WARE.maker().into(Brand.class))
                                .hiding("price", "maker.id"))
                        .executePage()
                        .items())
                .hasSize(1);
        try (Stream<?> picked = first.apply(OFFER.hiding("price", "reviews", "maker.id", "size"))
                .executePickedStream()) {
            assertThat(picked.toList()).hasToString("[{id=2, name=Blue Kettle, colour=blue, maker={name=Acme}}]");
        }
    }

    @OnEveryEngine
    void theSeparateCallsTakeWhatASearchDoes(Database database) {
        QueryConnection db = shelf(database);
        SearchRequest request = parameters("filter[reviews.stars]=5&q=kettle&sort=price,asc&fields[]=id");
        DynamicCondition filters = db.dynamicConditionFor(OFFER);
        Fields picked = db.dynamicPick(OFFER, request.fields());

        assertThat(db.selectFrom(WARE)
                        .where(filters.withValues(request.filter()))
                        .where(filters.withText(request.q().orElse(null)))
                        .select(picked)
                        .orderByFromString(request.sort().orElseThrow())
                        .executeSelectMany())
                .hasToString("[{id=2}, {id=1}]");
        assertThat(db.selectFrom(WARE)
                        .select(OFFER)
                        .filteredBy(request)
                        .orderBy("id")
                        .executeSelectMany())
                .extracting(Offer::id)
                .containsExactly(1, 2);
        assertThat(db.selectFrom(WARE)
                        .select(picked)
                        .orderByFromString("-maker.name nulls first")
                        .executeSelectAfter(null, 1)
                        .items())
                .hasToString("[{id=5}]");
        assertThat(db.selectFrom(WARE)
                        .where(WARE.id.eq(5))
                        .select(db.dynamicPick(OFFER.hiding("reviews"), List.of()))
                        .executeSelectOne())
                .hasSize(6);
        for (Projection<?> narrowed :
                List.of(picked.sortableBy("id"), db.dynamicPick(OFFER.hiding("price"), List.of("id")))) {
            assertInvalid(
                    () -> db.selectFrom(WARE).select(narrowed).orderByFromString("price"),
                    "sort[0]",
                    "no sortable field");
        }

        Fields prices = fields().with("price", WARE.price).with("wares", countAll());
        Condition often = db.dynamicConditionFor(prices).withJson("{\"wares\": {\"greaterThan\": 1}}");
        assertThat(db.selectFrom(WARE)
                        .where(often)
                        .groupBy(WARE.price)
                        .select(prices)
                        .executeSelectMany())
                .hasToString("[{price=20, wares=3}]");
        assertThat(db.selectFrom(WARE)
                        .groupBy(WARE.price)
                        .select(prices)
                        .where(often)
                        .executeSelectMany())
                .hasSize(1);
    }
}
