package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Payer.PAYER;
import static dev.rowloom.testing.Payer.payers;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shelf.MAKER;
import static dev.rowloom.testing.Shelf.OFFER;
import static dev.rowloom.testing.Shelf.PLAIN_OFFER;
import static dev.rowloom.testing.Shelf.REVIEW;
import static dev.rowloom.testing.Shelf.WARE;
import static dev.rowloom.testing.Shelf.ids;
import static dev.rowloom.testing.Shelf.shelf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.DynamicCondition;
import dev.rowloom.dynamic.Facet;
import dev.rowloom.dynamic.Search;
import dev.rowloom.dynamic.SearchPage;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import dev.rowloom.table.RowFilter;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Refusals;
import dev.rowloom.testing.Shelf.Brand;
import dev.rowloom.testing.Shelf.Offer;
import dev.rowloom.testing.Shelf.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Free text, by searchable fields and by a projection's own matching. */
class TextSearchTest {

    record Billing(
            int id, String name, String card, @JsonIgnore int salary) {
        Billing {
            card = "****" + card.substring(card.length() - 4);
        }
    }

    private static List<Integer> found(Select<Offer> query, String q) {
        return ids(query.search(SearchRequest.fromValues(Map.of("q", q))).executePage());
    }

    @OnEveryEngine
    void eachWordIsInSomeField(Database database) {
        Select<Offer> all = shelf(database).selectFrom(WARE).select(OFFER);

        assertThat(found(all, "KETTLE")).containsExactly(1, 2);
        assertThat(found(all, "\u00a0loud\tacme\u3000kettle loud ")).containsExactly(1);
        assertThat(found(all, "loud quiet")).isEmpty();
        assertThat(found(all, "éCLAIR")).containsExactly(3, 4);
        assertThat(found(all, "CRÈME")).containsExactly(5);
        assertThat(found(all, "creme")).isEmpty();
        assertThat(found(all, "60")).containsExactly(60);
        assertThat(found(all, "%")).containsExactly(3);
        assertThat(found(all, "_")).containsExactly(4);
        assertThat(found(all, "\\ ! 😀")).isEmpty();
        assertThat(found(all, "blue")).as("by its name, and not its colour").containsExactly(2);
        assertThat(found(all, " ")).hasSize(6);
        assertThat(found(all.where(WARE.id.ne(1)), "loud")).containsExactly(60);
        assertThat(all.search(request("{'q': 'acme loud', 'fields': ['price']}"))
                        .executePickedPage()
                        .items())
                .hasToString("[{price=30}, {price=10}]");
    }

    @OnEveryEngine
    void bothSmallSigmasAreTheCapital(Database database) {
        Select<?> streets = Item.items(
                        database, "1, 'ΟΔΟΣ', 0, 0", "2, 'οδος', 0, 0", "3, 'οδοσα', 0, 0", "4, 'οδο', 0, 0")
                .selectFrom(Item.ITEM)
                .select(Item.ITEM.allColumns().searchableBy("name"));

        for (String word : List.of("ΟΔΟΣ", "οδος", "οδοσ")) {
            assertThat(streets.search(request("{'q': '" + word + "', 'fields': ['id']}"))
                            .executePickedPage()
                            .items())
                    .as(word)
                    .hasToString("[{id=1}, {id=2}, {id=3}]");
        }
    }

    @OnEveryEngine
    void searchableFieldsDoNotStandInForAMatchThatIsOutOfScope(Database database) {
        QueryConnection db = shelf(database);
        Projection<Brand> byName = WARE.into(Brand.class).searchableBy("name");
        Select<Brand> plain = db.selectFrom(WARE).select(byName);
        Select<Brand> own = db.selectFrom(WARE).select(byName.withTextSearch(WARE.colour::eq));
        Derived<Brand> table = own.asTable("brands");
        SearchRequest blue = request("{'q': 'blue'}");

        assertThat(plain.union(plain).search(blue).executeCount()).isOne();
        assertInvalid(() -> own.union(own).search(blue), "q", "no free-text search");
        assertInvalid(() -> db.selectFrom(table).select(table.row()).search(blue), "q", "no free-text search");
        assertThat(own.filteredBy(blue).union(own.filteredBy(blue)).executeSelectMany())
                .containsExactly(new Brand(2, "Blue Kettle"));
    }

    @OnEveryEngine
    void itReachesOnlyWhatTheRecordShows(Database database) {
        QueryConnection db = payers(database);
        Projection<Billing> billing =
                PAYER.into(Billing.class).searchableBy("name", "card", "salary").facetableBy("card", "salary");
        BiFunction<Projection<Billing>, String, Search<Billing>> ask =
                (projection, json) -> db.selectFrom(PAYER).select(projection).search(request(json));

        assertThat(ask.apply(billing, "{'q': 'ann'}").executeCount()).isOne();
        assertThat(ask.apply(billing, "{'q': '4111'}").executeCount()).isZero();
        assertThat(ask.apply(billing, "{'q': '900'}").executeCount()).isZero();
        assertThat(ask.apply(billing.revealing("card"), "{'q': '4111'}").executeCount())
                .isOne();
        assertInvalid(() -> ask.apply(billing.hiding("name"), "{'q': 'ann'}"), "q", "no free-text search");
        assertThat(assertInvalid(() -> ask.apply(billing, "{'facets': ['card']}"), "facets[0]", "no facet")
                        .choices())
                .isEmpty();
    }

    @OnEveryEngine
    void rowFiltersAndLimitsOfListsHold(Database database) {
        shelf(database);
        QueryConnection db = database.builder()
                .rowFilter(RowFilter.where(REVIEW, review -> review.stars.gt(1)))
                .rowFilter(RowFilter.where(MAKER, maker -> maker.id.ne(2)))
                .build();
        Select<Offer> lowest = db.selectFrom(WARE)
                .select(WARE.into(Offer.class)
                        .with("maker", WARE.maker().into(Brand.class))
                        .with(
                                "reviews",
                                WARE.reviews()
                                        .where(review -> review.id.ne(3))
                                        .offset(2)
                                        .list(review -> review.into(Verdict.class)))
                        .searchableBy("reviews.word"));

        assertThat(found(db.selectFrom(WARE).select(OFFER), "loud")).containsExactly(1);
        assertThat(found(db.selectFrom(WARE).select(OFFER), "clair")).isEmpty();
        assertThat(found(lowest, "loud")).isEmpty();
    }

    @Test
    void theWordsAreBounded() {
        DynamicCondition offers = Refusals.OFFLINE.dynamicConditionFor(OFFER);
        IntFunction<String> words =
                count -> IntStream.range(0, count).mapToObj(Integer::toString).collect(Collectors.joining(" "));

        offers.withText(words.apply(20) + " 1 2 3");
        assertInvalid(() -> offers.withText(words.apply(21)), "q", "20 words");
        assertInvalid(
                () -> Refusals.OFFLINE
                        .dynamicConditionFor(PLAIN_OFFER.searchableBy("name", "colour"))
                        .withText(words.apply(501)),
                "q",
                "500 words");
        assertInvalid(() -> offers.withText("a".repeat(10_001)), "q", "10000 characters");
        assertInvalid(() -> offers.withText("a\0"), "q", "U+0000");
        assertInvalid(() -> request("{'q': 7}"), "q", "text");
    }

    @Test
    void aFieldOfAnotherKindIsRefusedWhereItIsDeclared() {
        assertRefused(() -> PLAIN_OFFER.searchableBy("maker"), "searchableBy(..) cannot take \"maker\"");
        assertRefused(() -> PLAIN_OFFER.searchableBy("size"), "withTextSearch(..)");
        assertRefused(() -> PLAIN_OFFER.searchableBy("nmae"), "no field \"nmae\"");
        assertRefused(() -> PLAIN_OFFER.facetableBy("reviews"), "facetableBy(..) cannot take \"reviews\"");
        assertRefused(
                () -> fields().with("link", WARE.name.map(name -> "/" + name)).facetableBy("link"), "map(..)");

        Derived<Offer> sealed = subSelectFrom(WARE).select(OFFER).asTable("offers");
        assertRefused(
                () -> Refusals.OFFLINE.selectFrom(sealed).select(sealed.row()).search(request("{'q': 'a'}")),
                "subquery used as a table");
    }

    private static List<Integer> walk(Select<Offer> query, String json) {
        List<Integer> seen = new ArrayList<>();
        SearchRequest request = request(json);
        SearchPage<Offer> page = query.search(request).executePage();
        seen.addAll(ids(page));
        while (page.next().isPresent() && seen.size() < 20) {
            page = query.search(request.withAfter(page.next().get())).executePage();
            seen.addAll(ids(page));
        }
        return seen;
    }

    @OnEveryEngine
    void aRankOrdersTheMatchesUnlessTheRequestSorts(Database database) {
        Projection<Offer> ranked = OFFER.withTextSearch(
                WARE.name::containsInsensitive, text -> WARE.name.indexOf(text).add(WARE.maker().id));
        Select<Offer> query = shelf(database).selectFrom(WARE).select(ranked);

        assertThat(walk(query, "{'q': ' t ', 'size': 1}")).containsExactly(2, 3, 1, 60);
        assertThat(walk(query, "{'q': 'e', 'size': 2}")).containsExactly(2, 3, 1, 5);
        assertThat(walk(query, "{'q': 't', 'sort': 'id', 'size': 3}")).containsExactly(1, 2, 3, 60);
        assertThat(walk(query, "{'q': 'acme'}")).isEmpty();
        assertThat(query.search(request("{'q': 't', 'page': 2, 'size': 3, 'facets': ['price']}"))
                        .executePage()
                        .facets()
                        .get("price"))
                .containsExactly(new Facet(20, 2), new Facet(10, 1), new Facet(30, 1));
    }

    @OnEveryEngine
    void aPlainCursorHoldsNoRankOfWhatIsNotShown(Database database) {
        Projection<Offer> ranked = OFFER.withTextSearch(
                WARE.name::containsInsensitive,
                text -> fragmentWithType(INT).sql("2 * {0}", WARE.makerId.add(WARE.price)));
        Projection<Brand> named = WARE.into(Brand.class)
                .withTextSearch(
                        WARE.name::containsInsensitive,
                        text -> fragmentWithType(INT).sql("2 * {0}", WARE.price));
        Select<Brand> query = shelf(database).selectFrom(WARE).select(named);
        SearchRequest request = request("{'q': 'kettle', 'size': 1}");

        assertRefused(() -> query.search(request).executePage(), "ware.price", "allowingInCursor");
        assertThat(query.allowingInCursor(WARE.price)
                        .search(request)
                        .executePage()
                        .next())
                .isPresent();
        assertThat(walk(database.db().selectFrom(WARE).select(ranked), "{'q': 'kettle', 'size': 1}"))
                .containsExactly(1, 2);
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aWalkFollowsTheRankOfPostgresFullText(Database database) {
        Projection<Offer> ranked = OFFER.withTextSearch(
                text -> fragmentWithType(BOOLEAN)
                        .sql(
                                "to_tsvector('english', {0}) @@ websearch_to_tsquery('english', {1})",
                                WARE.name, param(text)),
                text -> fragmentWithType(DOUBLE)
                        .sql(
                                "ts_rank(to_tsvector('english', {0}), websearch_to_tsquery('english', {1}))",
                                WARE.name, param(text)));

        assertThat(walk(
                        shelf(database).selectFrom(WARE).select(ranked),
                        "{'q': 'kettles or red or jugs or tray', 'size': 1}"))
                .containsExactly(1, 60, 5, 2);
    }
}
