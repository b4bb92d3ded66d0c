package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.dynamicPick;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shown.three;
import static dev.rowloom.testing.Shown.two;
import static dev.rowloom.tour.Tables.COMPANY;
import static dev.rowloom.tour.Tables.MESSAGE;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.behaviour.type.TypeTest;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.execution.QueryExecution;
import dev.rowloom.expr.SortKey;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.Select;
import dev.rowloom.statement.Sql;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Shown;
import dev.rowloom.testing.Thing;
import dev.rowloom.tour.Everyday;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Pages by offset and by cursor. */
class PagingTest {

    private static final String SECRET = "sixteen-or-more-characters";

    private static QueryConnection recording(Database database, List<QueryExecution> sent) {
        return database.builder()
                .listener(execution -> {
                    sent.add(execution);
                    return outcome -> {};
                })
                .build();
    }

    private static Select<Integer> ids(QueryConnection db) {
        return db.selectFrom(ITEM).select(ITEM.id).allowingInCursor(ITEM.a, ITEM.b, ITEM.name);
    }

    @OnEveryEngine
    void sortingByARequiredRelationAfterAnOptionalOneKeepsEveryRow(QueryConnection db) {
        var customers = COMPANY.customers()
                .first(customer -> fields().with("company", fields().with("name", customer.company().name)));
        var page = db.selectFrom(COMPANY)
                .select(fields().with("id", COMPANY.id).with("first", customers))
                .orderByFromString("first.company.name desc nulls last")
                .limit(4)
                .executeSelectPage();
        assertThat(page.items()).map(row -> row.get("id")).startsWith(24).endsWith(3);
        assertThat(page.count()).isEqualTo(4);
    }

    @OnEveryEngine
    void theTotalCountsParentsAndDropsWhatCannotChangeIt(Database database) {
        List<QueryExecution> sent = new ArrayList<>();
        Select<?> posts = recording(database, sent)
                .selectFrom(USER)
                .where(USER.posts().some(post -> post.id.gt(0)))
                .select(three(USER.id, USER.profile().age, USER.messages().list(m -> m.id)))
                .named("users");
        assertThat(Shown.text(posts.limit(2).executeSelectPage())).isEqualTo("([(1, 30, [1, 2, 3]), (2, 18, [4])], 2)");
        assertThat(sent).map(QueryExecution::name).containsExactly("users", "users.count");
        assertThat(sent.get(1).sql().text()).doesNotContain("join", "message", "order by");
        assertThat(posts.limit(5).offset(1).executeSelectPage().count()).isEqualTo(2);
        assertThat(sent).hasSize(3);
        assertThat(Shown.text(posts.limit(1).offset(9).executeSelectPage())).isEqualTo("([], 2)");
        assertThat(posts.limit(0).executeSelectPage().count()).isEqualTo(2);
    }

    @OnEveryEngine
    void theTotalKeepsTheJoinsThatChangeIt(QueryConnection db) {
        Function<Select<?>, Long> total =
                query -> query.limit(1).executeSelectPage().count();
        var messages = USER.messages().table();
        assertThat(total.apply(
                        db.selectFrom(USER).optionalInnerJoin(USER.profile()).select(USER.profile().age)))
                .isEqualTo(2);
        assertThat(total.apply(db.selectFrom(USER)
                        .optionalLeftJoin(messages)
                        .select(USER.id)
                        .orderBy(messages.id.asc())))
                .isEqualTo(5);
        assertThat(total.apply(db.selectFrom(USER).optionalLeftJoin(messages).select(USER.id)))
                .isEqualTo(3);
        assertThat(total.apply(db.selectFrom(USER).fullJoin(messages).select(USER.id)))
                .isEqualTo(6);
        assertThat(total.apply(db.selectFrom(POST).select(POST.tags().required().list(tag -> tag.id))))
                .isEqualTo(3);
    }

    @OnEveryEngine
    void theTotalOfGroupsAndOfDistinctRows(Database database) {
        QueryConnection db = items(
                database, "1, 'red', 0, 0", "2, 'red', 0, 0", "3, 'red', 0, 0", "4, 'blue', 0, 0", "5, null, 0, 0");
        Select<?> colours = db.selectFrom(ITEM)
                .groupBy(ITEM.name)
                .select(two(ITEM.name, countAll()))
                .limit(1);
        assertThat(colours.executeSelectPage().count()).isEqualTo(3);
        assertThat(Shown.text(colours.having(countAll().gt(1L)).executeSelectPage()))
                .isEqualTo("([(red, 3)], 1)");
        assertThat(db.selectFrom(ITEM)
                        .select(ITEM.name)
                        .distinct()
                        .orderBy(ITEM.name.asc().insensitive())
                        .limit(1)
                        .executeSelectPage()
                        .count())
                .isEqualTo(3);
        assertThat(Shown.text(db.selectFrom(ITEM).select(countAll()).limit(1).executeSelectPage()))
                .isEqualTo("([5], 1)");
    }

    @OnEveryEngine
    void offsetPagesBreakTiesByTheKey(Database database) {
        QueryConnection db = items(
                database,
                IntStream.range(0, 30)
                        .mapToObj(i -> (i * 7 % 30) + ", null, 1, null")
                        .toArray(String[]::new));
        Thing keyless = new Thing("item", Thing.Key.NONE);
        for (Select<Integer> tied : List.of(
                ids(db).orderBy(ITEM.a.asc()),
                db.selectFrom(keyless).select(keyless.id),
                ids(db).customizeQuery(query -> query.afterOrderByItems(rawFragment("{0} desc", ITEM.a))))) {
            assertThat(IntStream.range(0, 10)
                            .boxed()
                            .flatMap(page -> tied.executeSelectPage(page * 3, 3).items().stream()))
                    .isEqualTo(IntStream.range(0, 30).boxed().toList());
        }
    }

    @OnEveryEngine
    void aWalkPassesThroughNulls(Database database) {
        Select<Integer> query = ids(items(
                        database, "1, null, 5, 0", "2, null, null, 0", "3, null, 9, 0", "4, null, null, 0"))
                .orderBy(ITEM.a.asc().nullsLast());
        assertThat(RandomWalkTest.forwards(query, 1)).containsExactly(1, 3, 2, 4);
    }

    @OnEveryEngine
    void aWalkGoesBackwardsAndComesBackFromAnEmptyPage(Database database) {
        Select<Integer> query = ids(items(
                        database, "1, null, 0, 0", "2, null, 0, 0", "3, null, 0, 0", "4, null, 0, 0", "5, null, 0, 0"))
                .orderBy(ITEM.id.asc());
        CursorPage<Integer> five = query.executeSelectBefore(null, 1);
        CursorPage<Integer> middle = query.executeSelectBefore(five.previous().orElseThrow(), 2);
        CursorPage<Integer> first = query.executeSelectBefore(middle.previous().orElseThrow(), 2);
        assertThat(List.of(five.items(), middle.items(), first.items())).hasToString("[[5], [3, 4], [1, 2]]");
        assertThat(List.of(
                        five.next(),
                        first.previous(),
                        query.executeSelectAfter("", 2).previous()))
                .containsOnly(Optional.empty());
        assertThat(query.executeSelectAfter(first.next().orElseThrow(), 2).items())
                .containsExactly(3, 4);

        database.execute("delete from item where id = 5");
        CursorPage<Integer> empty = query.executeSelectAfter(middle.next().orElseThrow(), 2);
        assertThat(empty.items()).isEmpty();
        assertThat(query.executeSelectBefore(empty.previous().orElseThrow(), 2).items())
                .containsExactly(3, 4);
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MYSQL})
    void aDeepPageReadsAboutAsManyRowsAsItHas(Database database) {
        items(database);
        database.table("digit", "d integer", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9");
        database.execute(
                "insert into item select a.d + 10 * b.d + 100 * c.d + 1000 * e.d, 'x', case when a.d > 0 then b.d end, 0 from digit a, digit b, digit c, digit e",
                "create index item_a on item (a, id)",
                database.isMySqlFamily() ? "analyze table item" : "analyze item");
        List<QueryExecution> sent = new ArrayList<>();
        for (SortKey sort : List.of(
                ITEM.a.asc().nullsFirst(),
                ITEM.a.asc().nullsLast(),
                ITEM.a.desc().nullsFirst(),
                ITEM.a.desc().nullsLast())) {
            Select<Integer> query = ids(recording(database, sent)).orderBy(sort);
            String halfway = query.executeSelectAfter(null, 5_500).next().orElseThrow();
            assertThat(query.executeSelectAfter(halfway, 10).items()).hasSize(10);
            Sql sql = sent.get(sent.size() - 1).sql();
            String explained = "explain analyze " + sql.text();
            for (Object value : sql.params()) {
                explained = explained.replaceFirst("\\?", value.toString());
            }
            String plan = String.join("\n", database.rows(explained));
            assertThat(Pattern.compile("(?:actual time=\\S+ rows=|Removed by Filter: )(\\d+)")
                            .matcher(plan)
                            .results()
                            .map(rows -> Integer.valueOf(rows.group(1))))
                    .as(plan)
                    .isNotEmpty()
                    .allMatch(rows -> rows <= 2 * 11);
        }
    }

    @OnEveryEngine
    void aWindowSeesTheRowsBeforeTheCursor(QueryConnection db) {
        var rank = fragmentWithType(BIGINT).sql("rank() over (order by {0} desc)", MESSAGE.id);
        assertThat(RandomWalkTest.forwards(db.selectFrom(MESSAGE).select(rank).orderBy(rank.asc()), 2))
                .containsExactly(1L, 2L, 3L, 4L, 5L);
    }

    @OnEveryEngine
    void aSinglePrecisionKeyDoesNotRepeatItsRow(Database database) {
        database.table("cell", "id integer primary key, v float(24)", "1, 0.1", "2, 0.1", "3, 0.7", "4, 0.7");
        var cell = new TypeTest.Cell<>(DOUBLE);
        assertThat(RandomWalkTest.forwards(
                        database.db()
                                .selectFrom(cell)
                                .select(cell.id)
                                .orderBy(cell.value.asc())
                                .allowingInCursor(cell.value),
                        1))
                .containsExactly(1, 2, 3, 4);
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aCursorIsComparedAsItsColumnsOwnType(Database database) {
        database.execute("drop type if exists stage cascade", "create type stage as enum ('new', 'open', 'done')");
        database.table("cell", "id integer primary key, v stage", "1, 'done'", "2, 'new'", "3, 'open'");
        var cell = new TypeTest.Cell<>(STRING);
        assertThat(RandomWalkTest.forwards(
                        database.db()
                                .selectFrom(cell)
                                .select(cell.id)
                                .orderBy(cell.value.asc())
                                .allowingInCursor(cell.value),
                        1))
                .containsExactly(2, 3, 1);
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB, Dialect.SQLITE})
    void aBooleanColumnMayHoldOtherNumbers(Database database) {
        database.table("cell", "id integer primary key, v boolean", "1, 2", "2, 2", "3, 0", "4, 1");
        var cell = new TypeTest.Cell<>(BOOLEAN);
        assertThat(RandomWalkTest.forwards(
                        database.db()
                                .selectFrom(cell)
                                .select(cell.id)
                                .orderBy(cell.value.asc())
                                .allowingInCursor(cell.value),
                        1))
                .containsExactly(3, 4, 1, 2);
    }

    @OnEveryEngine(Dialect.SQLITE)
    void aCursorCarriesWhatSqliteStores(Database database) {
        database.table(
                "cell",
                "id integer primary key, v text",
                "1, '2024-01-01 10:00:00.000'",
                "2, '2024-01-01 10:00:00.000'",
                "3, '2024-01-01T09:00'");
        var cell = new TypeTest.Cell<>(LOCAL_DATE_TIME);
        assertThat(RandomWalkTest.forwards(
                        database.db()
                                .selectFrom(cell)
                                .select(cell.id)
                                .orderBy(cell.value.asc())
                                .allowingInCursor(cell.value),
                        1))
                .containsExactly(3, 1, 2);
    }

    @OnEveryEngine
    void aCursorBelongsToItsSortAndNeverWidensAQuery(Database database) {
        QueryConnection db = items(database, "1, 'a', 1, 1", "2, 'b', 2, 2", "3, 'c', 3, 3");
        Select<Integer> byA = ids(db).orderBy(ITEM.a.asc());
        String cursor = byA.executeSelectAfter(null, 1).next().orElseThrow();
        assertThat(cursor).matches("[\\w-]+");
        assertThat(byA.where(ITEM.id.ne(2)).executeSelectAfter(cursor, 5).items())
                .containsExactly(3);
        for (Select<Integer> other : List.of(
                ids(db),
                ids(db).orderBy(ITEM.a.desc()),
                ids(db).orderBy(ITEM.b.asc()),
                ids(db).orderBy(ITEM.name.asc()))) {
            assertInvalid(() -> other.executeSelectAfter(cursor, 1), "after", "another sort");
        }
        for (String broken : List.of(
                "x",
                "AQ",
                "%%%",
                cursor.substring(0, cursor.length() - 4),
                cursor + "AAAA",
                "B" + cursor.substring(1))) {
            assertInvalid(() -> byA.executeSelectBefore(broken, 1), "before", "not a cursor");
        }
        assertInvalid(() -> byA.executeSelectAfter("A".repeat(2049), 1), "after", "2048 characters");
        assertInvalid(() -> byA.executeSelectAfter(null, 0), "size", "1 or more");
        assertInvalid(
                () -> ids(db).orderBy(ITEM.name.concat("x".repeat(2000)).asc()).executeSelectAfter(null, 1),
                "sort",
                "do not fit");
    }

    /** Users store cursors, so these two must open in every release. */
    @OnEveryEngine
    void storedCursorsKeepOpening(Database database) {
        items(database, "1, 'a', 1, 1", "2, 'B', null, 2", "3, 'c', 3, 3");
        Function<QueryConnection, Select<Integer>> query =
                db -> ids(db).orderBy(ITEM.name.desc().insensitive().nullsLast(), ITEM.a.asc());
        Select<Integer> plain = query.apply(database.db());
        Select<Integer> encrypted =
                query.apply(database.builder().cursorSecret(SECRET).build());
        assertThat(plain.executeSelectAfter("AQCw5J1SmOPeE3MAAAABYjBpAAAAATKH9JCO", 9)
                        .items())
                .containsExactly(1);
        assertThat(encrypted
                        .executeSelectBefore("Ag1Pf2_H3g292cHKDeyEnErNSQwgEUo0K7DPvB0UJzh5hPrkPYsxGecIX2n6WdfPKFYl", 9)
                        .items())
                .containsExactly(3);
    }

    @OnEveryEngine
    void pagingOnAHiddenFieldNeedsASecret(Database database) {
        Function<QueryConnection, Select<?>> members =
                db -> db.selectFrom(USER).innerJoin(USER.profile()).select(Everyday.MEMBER);
        Select<?> open = members.apply(database.db()).allowingInCursor(USER.name);
        assertRefused(
                () -> open.orderBy("age").executeSelectAfter(null, 1), "user.profile.age", "rowloom.cursor.secret");
        assertRefused(
                () -> open.orderBy(USER.profile().age.add(1).asc()).executeSearch(request("{'fields': ['bio']}")),
                "rowloom.cursor.secret");
        assertRefused(
                () -> database.db()
                        .selectFrom(USER)
                        .select(dynamicPick(USER.allColumns().hiding("id"), List.of("name")))
                        .executeSelectAfter(null, 1),
                "user.id");
        String plain =
                open.orderBy(USER.name.asc()).executeSelectAfter(null, 1).next().orElseThrow();
        assertThat(new String(Base64.getUrlDecoder().decode(plain), StandardCharsets.ISO_8859_1))
                .startsWith("\u0001")
                .contains("Ann");

        Select<?> closed = members.apply(database.builder().cursorSecret(SECRET).build());
        assertThat(Shown.text(RandomWalkTest.forwards(closed.orderBy("age"), 1)))
                .isEqualTo("[(2, 18, hello), (1, 30, null)]");
        String sealed = closed.orderBy(USER.name.asc())
                .executeSelectAfter(null, 1)
                .next()
                .orElseThrow();
        assertThat(new String(Base64.getUrlDecoder().decode(sealed), StandardCharsets.ISO_8859_1))
                .startsWith("\u0002")
                .doesNotContain(plain.substring(2, 12));
        assertInvalid(() -> closed.orderBy(USER.name.asc()).executeSelectAfter(plain, 1), "after", "not a cursor");
        assertInvalid(
                () -> members.apply(
                                database.builder().cursorSecret(SECRET + "!").build())
                        .orderBy(USER.name.asc())
                        .executeSelectAfter(sealed, 1),
                "after",
                "not a cursor");
    }

    @OnEveryEngine
    void whatCannotBePagedByCursorIsRefused(QueryConnection db) {
        Thing keyless = new Thing("thing", Thing.Key.NONE);
        assertRefused(
                () -> db.selectFrom(keyless).select(keyless.id).executeSelectAfter(null, 1), "unique", "primary key");
        assertRefused(() -> ids(db).limit(5).executeSelectAfter(null, 1), "limit", "asTable");
        assertRefused(() -> ids(db).distinct().orderBy(ITEM.a.asc()).executeSelectAfter(null, 1), "distinct");
        assertRefused(
                () -> ids(db).orderBy(fragmentWithType(DOUBLE).sql("random()").asc())
                        .executeSelectAfter(null, 1),
                "random");
    }
}
