package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.parameters;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shelf.OFFER;
import static dev.rowloom.testing.Shelf.WARE;
import static dev.rowloom.testing.Shelf.ids;
import static dev.rowloom.testing.Shelf.shelf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Refusals;
import dev.rowloom.testing.Shelf.Offer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Requests as front ends and their libraries write them. */
class QueryStringTest {

    private static final Projection<Offer> RULED = OFFER.withFilterRule("below", INT, WARE.price::lt)
            .withFilterRule("named", STRING, WARE.name::startsWith)
            .withListFilterRule("among", INT, WARE.id::in);

    private static Select<Offer> offers(QueryConnection db) {
        return db.selectFrom(WARE).select(RULED);
    }

    private static void assertWrong(String query, String path, String... phrases) {
        assertInvalid(() -> offers(Refusals.OFFLINE).search(parameters(query)), path, phrases);
    }

    @OnEveryEngine
    void filtersWithBrackets(Database database) {
        Select<Offer> all = offers(shelf(database));
        Function<String, List<Integer>> found =
                query -> ids(all.search(parameters(query)).executePage());

        assertThat(found.apply("filter[name][contains]=Kettle&filter[price][lessThan]=25"))
                .containsExactly(2);
        assertThat(found.apply("filter[maker.name]=Éclair"))
                .isEqualTo(found.apply("filter[maker][name][equals]=Éclair"))
                .containsExactly(3, 4);
        assertThat(found.apply("filter[id][in]=1,2&filter[id][in]=60")).containsExactly(1, 2, 60);
        assertThat(found.apply("filter[name][in][]=Tray&filter[name][in][]=a,b"))
                .containsExactly(60);
        assertThat(found.apply("filter[price][between][1]=10&filter[price][between][0]=5"))
                .containsExactly(4, 60);
        assertThat(found.apply("filter[reviews.stars]=2")).containsExactly(1, 3);
        assertThat(found.apply("filter[reviews][none][stars][greaterThan]=1")).containsExactly(4, 5, 60);
        assertThat(found.apply("filter[or][0][size]=LARGE&filter[or][1][not][price][greaterThan]=5"))
                .containsExactly(1, 4, 5);
        assertThat(found.apply("filter[below]=20&filter[among]=1,4"))
                .isEqualTo(found.apply("filter[among][]=4"))
                .containsExactly(4);
        assertThat(found.apply("filter={\"price\": {\"equals\": 20}}&filter[colour][isNull]=true"))
                .containsExactly(5);
        assertThat(found.apply("filter[price][equalsIfValue]=&q=&page=&facets=&total="))
                .hasSize(6);
        assertThat(all.executeSearch(parameters("filter[id]=4&fields[1]=name&fields[0]=id"))
                        .items())
                .hasToString("[{id=4, name=Mug_a}]");
        assertThat(parameters("filter[maker.name][in]=a,b&filter[id]=1").filter())
                .hasToString("{maker={name={in=[a, b]}}, id=1}");
    }

    @OnEveryEngine
    void sortsInEachConvention(Database database) {
        Select<Offer> all = offers(shelf(database));
        Function<String, List<Integer>> sorted =
                query -> ids(all.search(parameters(query)).executePage());

        for (String query : List.of(
                "sort=-price,id",
                "sort=price,DESC&sort=id",
                "sort=price,desc,id,asc",
                "sort[]=-price&sort[]=+id",
                "sort[1]= id&sort[0]=price desc")) {
            assertThat(sorted.apply(query)).as(query).containsExactly(1, 2, 3, 5, 60, 4);
        }
        assertThat(sorted.apply("sort=price,id,desc")).containsExactly(1, 5, 3, 2, 60, 4);
        assertThat(sorted.apply("sort=price&sort=id,desc")).containsExactly(4, 60, 5, 3, 2, 1);
        assertThat(sorted.apply("sort=name,desc,ignorecase")).containsExactly(60, 3, 1, 4, 5, 2);
        assertThat(database.db()
                        .selectFrom(WARE)
                        .select(fields().with("price", WARE.price).with("desc", WARE.id))
                        .executeSearch(parameters("sort=price,desc&size=3"))
                        .items())
                .hasToString("[{price=5, desc=4}, {price=10, desc=60}, {price=20, desc=2}]");
    }

    @Test
    void aMistakeIsNamed() {
        assertWrong("filter[nmae]=x", "filter.nmae", "no filterable field");
        assertWrong("filter[nmae][a][b]=x&filter[nmae][a][c]=x", "filter.nmae", "no filterable field");
        assertWrong("filter[name][contians]=x", "filter.name.contians", "no operator");
        assertWrong("filter[maker]=1", "filter.maker", "id, name");
        assertWrong("filter[reviews]=1", "filter.reviews.some.equals", "stars, word");
        assertWrong("filter[named][x]=a", "filter.named", "must be text");
        assertWrong("filter[name]=a&filter[name]=b", "filter[name]", "twice");
        assertWrong("filter[name]=a&filter[name][equals]=b", "filter[name][equals]", "twice");
        assertWrong("filter[name]=a&filter={\"name\": {}}", "filter.name", "both");
        assertWrong("filter[name][equals][0]=a", "filter[name][equals][0]", "Write a filter as in");
        assertWrong("filter[name=a", "filter[name", "Write a filter as in");
        assertWrong("filter.name=a", "filter.name", "as JSON, or as in filter[");
        assertWrong("filter" + "[not]".repeat(70) + "[id]=1", "filter" + "[not]".repeat(70) + "[id]", "32 levels");
        assertWrong("sort=-name desc", "sort[0]", "one direction");
        assertWrong("sort=name,asc,desc", "sort[0]", "one direction");
        assertWrong("sort=-name,desc", "sort[0]", "must follow a field");
        assertWrong("sort=id,-nmae", "sort[1]", "no sortable field \"nmae\"");
        assertWrong("sort[0][field]=id", "sort[0][field]", "sort[]=a");
        assertWrong("fields[offers]=id", "fields[offers]", "fields[]=a");
        assertWrong("page=0", "page", "from 1");
        assertWrong("page=1&page=2", "page", "repeated");
        assertWrong("page[size]=5", "page[size]", "no brackets");
        assertWrong("total=1", "total", "true or false");
        assertWrong("Page=2", "Page", "Did you mean \"page\"");
        assertWrong("facet=size", "facet", "Did you mean \"facets\"");
        assertWrong("srot=id", "srot", "Did you mean \"sort\"");
        assertWrong("name[contains]=a", "name[contains]", "Did you mean \"filter\"");
        offers(Refusals.OFFLINE).search(parameters("sizes=M&site=1&age=2&lang=de&s=1&_=17&options[dense]=1"));
    }

    @OnEveryEngine(Dialect.H2)
    void theShortFormLeavesOnlyQueryParametersToItsEndpoint(Database database) {
        Select<Offer> all = offers(shelf(database));

        assertThat(all.executeSearch(parameters("page=0&page[size]=x&q=a&q=zzz&total=7&facets=none&facet=1"))
                        .items())
                .hasSize(6);
        assertThat(all.executeSearch(request("{'q': 'kettle', 'total': false, 'page': null}"))
                        .items())
                .hasSize(2);
        assertInvalid(() -> all.executeSearch(request("{'page': 1}")), "page", "does not take");
        assertInvalid(() -> all.executeSearch(request("{'total': true}")), "total", "does not take");
        assertInvalid(() -> all.filteredBy(request("{'facets': 'size'}")), "facets", "does not take");
        assertInvalid(() -> all.filteredBy(parameters("fitler[id]=1")), "fitler[id]", "Did you mean \"filter\"");
        assertInvalid(() -> all.filteredBy(parameters("name[contains]=a")), "name[contains]", "Did you mean");
        assertInvalid(() -> all.filteredBy(parameters("Q=kettle")), "Q", "Did you mean \"q\"");
        assertThat(all.filteredBy(parameters("q=kettle&page=0&page[size]=x")).executeSelectMany())
                .hasSize(2);
    }

    @OnEveryEngine
    void aTimeBetweenTwoMicrosecondsIsComparedExactly(Database database) {
        final class Tick extends Table<Tick> {
            final NumberExpr<Integer> id = primaryKey("id", INT);
            final TimeExpr<Instant> at = column("seen", INSTANT.optional());

            Tick() {
                super("tick", Tick::new);
            }
        }
        Tick tick = new Tick();
        database.table("tick", "id integer primary key, seen $instant", "3, null");
        for (int id = 1; id <= 2; id++) {
            database.db()
                    .insertInto(tick)
                    .set(tick.id, id)
                    .set(tick.at, Instant.parse("2024-01-31T14:30:00.00000" + id + "Z"))
                    .executeInsert();
        }
        Select<?> ticks = database.db()
                .selectFrom(tick)
                .select(fields().with("id", tick.id).with("at", tick.at));
        Function<String, String> found = query ->
                ticks.executeSearch(parameters(query.replace("$", "2024-01-31T14:30:00.0000015Z"))).items().stream()
                        .map(row -> String.valueOf(row.get("id")))
                        .collect(Collectors.joining());

        Map.of(
                        "lessThan",
                        "1",
                        "lessOrEqual",
                        "1",
                        "greaterThan",
                        "2",
                        "greaterOrEqual",
                        "2",
                        "equals",
                        "",
                        "notEquals",
                        "12",
                        "is",
                        "",
                        "isNot",
                        "123",
                        "in",
                        "",
                        "notIn",
                        "12")
                .forEach((operator, ids) -> assertThat(found.apply("filter[at][" + operator + "]=$"))
                        .as(operator)
                        .isEqualTo(ids));
        assertThat(found.apply("filter[not][at]=$")).isEqualTo("12");
        assertThat(found.apply("filter[at][in]=$,2024-01-31T14:30:00.000002000Z"))
                .isEqualTo("2");
        assertThat(found.apply("filter[at][between]=$,2024-01-31T23:59:59.999999999Z"))
                .isEqualTo("2");
        assertThat(found.apply("filter[at][between]=2024-01-31T00:00:00Z,$")).isEqualTo("1");
        assertThat(found.apply("filter[at]=2024-01-31T15:30:00.000001 01:00")).isEqualTo("1");
        assertThat(found.apply("filter[at][greaterThan]=2024-01-31T15:30 01:00"))
                .isEqualTo("12");
        assertInvalid(() -> found.apply("filter[at]=2024-01-31 14:30"), "filter.at.equals", "with an offset");
    }
}
