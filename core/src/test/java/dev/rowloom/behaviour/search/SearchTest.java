package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.tour.Tables.CUSTOMER;
import static dev.rowloom.tour.Tables.MESSAGE;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.projection.Fields;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.tour.Everyday;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Whole search requests. */
class SearchTest {

    private static final Fields AUTHOR = fields().with("id", USER.id)
            .with("name", USER.name)
            .with("profile", Everyday.MEMBER)
            .with(
                    "posts",
                    USER.posts()
                            .list(post -> fields().with("title", post.title)
                                    .with("link", post.id.map(id -> "/posts/" + id))));

    private static Select<?> authors(QueryConnection db) {
        return db.selectFrom(USER).select(AUTHOR);
    }

    private static String search(Select<?> query, String json) {
        return query.executeSearch(request(json)).items().toString();
    }

    private static QueryConnection limited(Database database, Limit limit, int value) {
        return database.builder()
                .limits(RequestLimits.DEFAULTS.with(limit, value))
                .build();
    }

    @OnEveryEngine
    void anEmptyRequestShowsAllThatIsNotHidden(QueryConnection db) {
        assertThat(search(authors(db).where(USER.id.gt(1)), ""))
                .isEqualTo(
                        "[{id=2, name=Bob, profile={userId=2, bio=hello}, posts=[{title=Solo, link=/posts/4}]}, {id=3, name=Cy, profile=null, posts=[]}]");
    }

    @OnEveryEngine
    void aRequestFiltersSortsPicksAndPages(QueryConnection db) {
        SearchRequest request = request(
                "{'filter': {'posts': {'none': {'title': {'equals': 'Solo'}}}}, 'sort': ['profile.userId desc nulls first'], 'fields': 'name, posts.link', 'size': '1'}");
        var first = authors(db).executeSearch(request);
        var second = authors(db).executeSearch(request.withAfter(first.next().orElseThrow()));
        assertThat(first.items()).hasToString("[{name=Cy, posts=[]}]");
        assertThat(second.items())
                .hasToString("[{name=Ann, posts=[{link=/posts/1}, {link=/posts/2}, {link=/posts/3}]}]");
        assertThat(second.next()).isEmpty();
        assertThat(authors(db)
                        .executeSearch(request.withBefore(second.previous().orElseThrow())))
                .isEqualTo(first);
    }

    @OnEveryEngine
    void aRequestOnlyNarrowsAndItsSortComesFirst(QueryConnection db) {
        Select<?> own = authors(db).where(USER.id.eq(1).or(USER.id.eq(3))).orderBy("name");
        assertThat(search(
                        own, "{'filter': {'or': [{'id': {'equals': 2}}, {'id': {'notEquals': 2}}]}, 'fields': ['id']}"))
                .isEqualTo("[{id=1}, {id=3}]");
        assertThat(search(own, "{'sort': 'name desc', 'fields': ['id']}")).isEqualTo("[{id=3}, {id=1}]");
        assertRefused(() -> search(own.limit(1), "{}"), "limit");
    }

    @OnEveryEngine
    void groupsDistinctRowsAndDerivedTablesCanBeSearched(QueryConnection db) {
        Select<?> sizes = db.selectFrom(CUSTOMER)
                .groupBy(CUSTOMER.companyId)
                .select(fields().with("company", CUSTOMER.company().allColumns())
                        .with("size", countAll()));
        assertThat(
                        search(
                                sizes,
                                "{'filter': {'or': [{'size': {'greaterThan': 2}}, {'company': {'name': {'startsWith': 'Z'}}}]}, 'sort': 'size', 'fields': ['company.name']}"))
                .isEqualTo("[{company={name=Zenith}}, {company={name=ACME}}]");
        Select<?> distinct = db.selectFrom(MESSAGE)
                .select(fields().with("user", MESSAGE.userId).with("late", MESSAGE.id.gt(2)))
                .distinct();
        assertThat(search(distinct, "{'sort': 'user desc nulls last, late', 'fields': ['late']}"))
                .isEqualTo("[{late=true}, {late=false}, {late=true}, {late=true}]");
        var derived = subSelectFrom(USER).select(AUTHOR).forUseInQueryAs("authors");
        Select<?> through = db.selectFrom(derived).select(derived.row());
        assertThat(
                        search(
                                through,
                                "{'filter': {'name': {'notEquals': 'Ann'}}, 'sort': 'name desc', 'fields': ['profile', 'posts']}"))
                .isEqualTo(
                        "[{profile=null, posts=[]}, {profile={userId=2, bio=hello}, posts=[{title=Solo, link=/posts/4}]}]");
        assertInvalid(() -> search(through, "{'sort': 'profile.age'}"), "sort[0]", "no sortable field");
        assertThat(search(db.selectFrom(USER).select(USER.name), "{'filter': {'result': {'endsWith': 'y'}}}"))
                .isEqualTo("[{result=Cy}]");
    }

    @OnEveryEngine
    void aPickNeverChangesWhichRowsAnAggregateOrADistinctQueryHas(QueryConnection db) {
        Select<?> total = db.selectFrom(CUSTOMER)
                .select(fields().with("label", param("all")).with("n", countAll()));
        assertThat(search(total, "{'fields': ['label'], 'sort': 'n', 'filter': {'n': {'equals': 6}}}"))
                .isEqualTo("[{label=all}]");
        Select<?> distinct = db.selectFrom(USER)
                .select(fields().with("id", USER.id)
                        .with("post", USER.posts().first(post -> fields().with("late", post.id.gt(1)))))
                .distinct();
        assertThat(search(distinct, "{'sort': 'post.late desc nulls last', 'fields': ['id']}"))
                .isEqualTo("[{id=2}, {id=1}, {id=3}]");
    }

    @OnEveryEngine
    void aCursorKnowsFieldsApartThatDifferOnlyInTheirValuesOrTheirRelationsOrder(QueryConnection db) {
        Function<Integer, NumberExpr<Long>> above =
                least -> USER.posts().where(post -> post.id.gt(least)).count();
        Select<?> query = db.selectFrom(USER)
                .select(fields().with("few", above.apply(2))
                        .with("many", above.apply(0))
                        .with(
                                "oldest",
                                USER.posts().orderBy(post -> post.id.asc()).first(post -> post.title))
                        .with(
                                "newest",
                                USER.posts().orderBy(post -> post.id.desc()).first(post -> post.title)));
        Map.of("few", "many", "oldest", "newest").forEach((own, other) -> {
            String cursor = query.executeSearch(request("{'size': 1, 'sort': '" + own + "'}"))
                    .next()
                    .orElseThrow();
            assertThat(query.executeSearch(request("{'fields': ['many'], 'sort': '" + own + "'}")
                                    .withAfter(cursor))
                            .items())
                    .hasSize(2);
            assertInvalid(
                    () -> query.executeSearch(
                            request("{'sort': '" + other + "'}").withAfter(cursor)),
                    "after",
                    "another sort");
        });
    }

    @Test
    void aMalformedRequestIsNamed() throws IOException {
        assertInvalid(() -> request("{'filters': {}}"), "filters", "filter, sort, fields, after, before, size");
        assertInvalid(() -> request("{'Sort': 'id'}"), "Sort", "differs from \"sort\"");
        assertInvalid(() -> request("{'size': 1, 'size': 2}"), "size", "repeated");
        assertInvalid(() -> request("{'size': 2.5}"), "size", "whole number");
        assertInvalid(() -> request("{'filter': 'id'}"), "filter", "must be an object");
        assertInvalid(() -> request("{'fields': []}"), "fields", "No field");
        assertInvalid(() -> request("{'sort': {'id': 'desc'}}"), "sort", "text");
        assertInvalid(() -> request("{'after': 'a', 'before': 'b'}"), "before", "only one");
        assertInvalid(() -> request("[]"), "", "JSON object");
        assertInvalid(
                () -> SearchRequest.fromJson(
                        new ByteArrayInputStream(new byte[] {'"', -23, '"'}), RequestLimits.DEFAULTS),
                "",
                "UTF-8");
        assertThat(SearchRequest.fromJson(
                                new ByteArrayInputStream("{\"sort\": \"é\"}".getBytes(StandardCharsets.UTF_16)),
                                RequestLimits.DEFAULTS)
                        .sort())
                .contains("é");
    }

    @OnEveryEngine
    void aPageIsBounded(Database database) {
        assertInvalid(() -> search(authors(database.db()), "{'size': 1001}"), "size", "1000");
        assertInvalid(() -> authors(database.db()).executeSelectPage(100_001, 1), "offset", "100000");
        assertThat(authors(limited(database, Limit.DEFAULT_PAGE_SIZE, 2))
                        .executeSearch(request("{}"))
                        .items())
                .hasSize(2);
        Select<?> fourRows = authors(limited(database, Limit.MAX_ROWS, 4));
        assertThat(fourRows.executeSearch(request("{'size': 2}")).next()).isPresent();
        assertInvalid(() -> search(fourRows, "{'size': 3}"), "size", "4 rows");
        assertInvalid(() -> fourRows.executeSelectPage(0, 3), "size", "4 rows");
        assertThat(fourRows.executeSelectAfter(null, 3).items()).hasSize(3);
    }

    @OnEveryEngine
    @Tag("slow")
    void theTimeLimitEndsASlowSearch(Database database) {
        items(
                database,
                IntStream.range(0, 300)
                        .mapToObj(id -> id + ", null, " + id + ", 0")
                        .toArray(String[]::new));
        var endless = fragmentWithType(BIGINT)
                .sql(
                        "(select count(*) from item w, item x, item y, item z where w.a + x.a + y.a + z.a > {0})",
                        USER.id);
        QueryConnection db = limited(database, Limit.MAX_SECONDS, 1);
        Select<?> query =
                db.selectFrom(USER).select(fields().with("id", USER.id).with("slow", endless));
        assertInvalid(() -> search(query, "{}"), "", "longer than 1 s");
        assertThat(search(query, "{'fields': ['id'], 'size': 1}")).isEqualTo("[{id=1}]");
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB})
    void aTextThatItsColumnCannotHoldIsTheRequestsFault(Database database) {
        database.table(
                "item",
                "id integer primary key, name varchar(9) character set latin1, a integer, b integer",
                "1, 'é', 0, 0");
        Select<?> query = database.db().selectFrom(ITEM).select(ITEM.allColumns());
        assertThat(search(query, "{'filter': {'name': {'equals': 'é'}}, 'fields': ['id']}"))
                .isEqualTo("[{id=1}]");
        assertInvalid(() -> search(query, "{'filter': {'name': {'equals': '😀'}}}"), "filter", "cannot hold");
    }
}
