package dev.rowloom.behaviour.relation;

import static dev.rowloom.Dsl.count;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.assertRowsInAnyOrder;
import static dev.rowloom.testing.Shown.three;
import static dev.rowloom.testing.Shown.two;
import static dev.rowloom.tour.Tables.MESSAGE;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.behaviour.type.TypeTest;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.JsonExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Shown;
import dev.rowloom.tour.Joins;
import dev.rowloom.tour.Tables;
import dev.rowloom.tour.Tables.Message;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Joins of every kind, on the tour's rows. */
class JoinTest {

    private static final String M1 = "(1, Hi there, 2024-01-01T10:00)";
    private static final String M2 = "(2, Bye, 2024-01-02T10:00)";
    private static final String M3 = "(3, Hi again, 2024-01-03T10:00:00.123456)";
    private static final String M4 = "(4, ann, 2024-01-04T10:00)";
    private static final String M5 = "(5, Lost, 2024-01-05T10:00)";

    @OnEveryEngine
    void theTourSelectsRelations(QueryConnection db) {
        assertRowsInAnyOrder(Joins.toOne(db), "(Ann, (1, 30, null))", "(Bob, (2, 18, hello))", "(Cy, null)");
        assertRows(Joins.toOneRequired(db), "(Ann, (1, 30, null))");
        assertRows(Joins.filterAndOrderByCount(db), "(Ann, 3)");
        assertRowsInAnyOrder(Joins.pluckRequired(db), "(First, [sql])", "(Third, [java, sql])", "(Solo, [java])");
        assertRowsInAnyOrder(
                Joins.nestedLists(db),
                "(Ann, [(Third, [java, sql]), (Second, [])], " + M3 + ")",
                "(Bob, [(Solo, [java])], " + M4 + ")",
                "(Cy, [], null)");
    }

    @OnEveryEngine
    void theTourJoins(QueryConnection db) {
        assertRowsInAnyOrder(Joins.joinRelation(db), "(Ann, Hi there)", "(Ann, Hi again)");
        assertRowsInAnyOrder(Joins.implicitLateral(db), "(Ann, " + M3 + ")", "(Ann, " + M2 + ")", "(Bob, " + M4 + ")");
        assertRowsInAnyOrder(Joins.leftJoinLateral(db), "(Ann, Hi again)", "(Bob, ann)", "(Cy, null)");
        assertRowsInAnyOrder(Joins.joinTable(db), "(Ann, Hi there)", "(Ann, Bye)", "(Ann, Hi again)", "(Ann, ann)");
        assertRowsInAnyOrder(Joins.joinSubquery(db), "(Ann, Hi there)", "(Ann, Hi again)");
        assertThat(Shown.rows(Joins.crossJoin(db)))
                .hasSize(15)
                .doesNotHaveDuplicates()
                .contains("(Cy, Lost)");
        assertRowsInAnyOrder(
                Joins.rightJoin(db), "(Ann, Hi there)", "(Ann, Bye)", "(Ann, Hi again)", "(Bob, ann)", "(null, Lost)");
        assertRowsInAnyOrder(
                Joins.fullJoin(db),
                "(Ann, " + M1 + ")",
                "(Ann, " + M2 + ")",
                "(Ann, " + M3 + ")",
                "(Bob, " + M4 + ")",
                "(Cy, null)",
                "(null, " + M5 + ")");
        assertRowsInAnyOrder(Joins.joinOnJsonPath(db), "(Ann, Hi there)", "(Bob, ann)");
    }

    @OnEveryEngine
    void aRelationTakesAnAliasAndMoreConditions(QueryConnection db) {
        Message m = USER.messages().where(message -> message.id.gt(1)).as("m");
        assertRowsInAnyOrder(db.selectFrom(USER).innerJoin(m).select(m.id), "2", "3", "4");
        assertRows(db.selectFrom(USER).innerJoin(m).on(m.text.startsWith("Hi")).select(m.id), "3");
        assertRowsInAnyOrder(
                db.selectFrom(USER).leftJoin(m).select(two(USER.name, m.text)),
                "(Ann, Bye)",
                "(Ann, Hi again)",
                "(Bob, ann)",
                "(Cy, null)");
    }

    @OnEveryEngine
    void aTableJoinsOnAnyCondition(QueryConnection db) {
        Function<Condition, Select<?>> on = condition ->
                db.selectFrom(USER).innerJoin(MESSAGE).on(condition).select(two(USER.id, MESSAGE.id));
        Condition own = MESSAGE.userId.eq(USER.id);
        var lowered = fragmentWithType(STRING);
        Condition sameText = lowered.sql("lower({0})", MESSAGE.text).eq(lowered.sql("lower({0})", USER.name));
        assertRowsInAnyOrder(on.apply(MESSAGE.userId.ne(USER.id).and(MESSAGE.id.eq(4))), "(1, 4)", "(3, 4)");
        assertRows(on.apply(sameText), "(1, 4)");
        assertRows(on.apply(own.and(sameText)));
        assertRowsInAnyOrder(on.apply(own.and(sameText.negate()).and(USER.name.eq("Bob"))), "(2, 4)");
        assertRowsInAnyOrder(on.apply(own.or(sameText)), "(1, 1)", "(1, 2)", "(1, 3)", "(1, 4)", "(2, 4)");
        assertRows(
                on.apply(own.and(MESSAGE.text.startsWithInsensitive("hi"))
                        .and(MESSAGE.id.in(List.of(2, 3)))
                        .and(USER.id.in(List.of(1, 5)))),
                "(1, 3)");
    }

    @OnEveryEngine
    void aWholeJoinedRowIsAnObjectThatAnOuterJoinCanLeaveOut(QueryConnection db) {
        record Name(String name) {}
        Message m = MESSAGE.as("m");
        assertRowsInAnyOrder(
                db.selectFrom(USER)
                        .fullJoin(m)
                        .on(m.userId.eq(USER.id).and(m.id.gt(2)))
                        .select(two(USER.into(Name.class), row(m.text).to(Name::new))),
                "((Ann), (Hi again))",
                "((Bob), (ann))",
                "((Cy), null)",
                "(null, (Hi there))",
                "(null, (Bye))",
                "(null, (Lost))");
        assertThat(db.selectFrom(POST)
                        .innerJoin(USER)
                        .on(USER.id.eq(POST.userId))
                        .where(POST.id.eq(4))
                        .select(fields().with("author", USER.profile().allColumns()))
                        .executeSelectOne())
                .hasToString("{author={userId=2, age=18, bio=hello}}");
    }

    @Test
    void rightAndFullJoinsMakeTheEarlierTablesOptional() {
        record Ids(int first, Integer second) {}
        Message m = USER.messages().table();
        From users = OFFLINE.selectFrom(USER).innerJoin(USER.profile());
        assertRefused(
                users.rightJoin(m).select(row(USER.profile().age, m.id).to(Ids::new))::toSql,
                "\"first\"",
                "outer join");
        assertRefused(users.fullJoin(m).select(row(m.id, USER.id).to(Ids::new))::toSql, "\"first\"", "outer join");
        assertThat(users.rightJoin(m)
                        .select(row(m.id, USER.id).to(Ids::new))
                        .toSql()
                        .text())
                .contains("right join");
    }

    @OnEveryEngine
    void aFullJoinKeepsDuplicatesAndAggregatesOverBothSides(Database database) {
        QueryConnection db =
                items(database, "1, 'x', 1, null", "2, 'x', 1, null", "3, 'y', 9, null", "4, 'y', 9, null");
        From both = db.selectFrom(USER).fullJoin(ITEM).on(ITEM.a.eq(USER.id).or(ITEM.b.eq(USER.id)));
        assertRowsInAnyOrder(
                both.select(two(USER.name, ITEM.name)),
                "(Ann, x)",
                "(Ann, x)",
                "(Bob, null)",
                "(Cy, null)",
                "(null, y)",
                "(null, y)");
        assertRows(
                both.groupBy(ITEM.name)
                        .select(two(ITEM.name, countAll()))
                        .orderBy(ITEM.name.asc().nullsFirst()),
                "(null, 2)",
                "(x, 2)",
                "(y, 2)");
        assertRowsInAnyOrder(
                both.where(ITEM.id.isNull()).select(two(USER.name, USER.posts().list(post -> post.id))),
                "(Bob, [4])",
                "(Cy, [])");
    }

    @OnEveryEngine
    void aWithQueryJoinsInAnyWay(QueryConnection db) {
        var sent = subSelectFrom(MESSAGE)
                .groupBy(MESSAGE.userId)
                .select(two(MESSAGE.userId, countAll()))
                .forUseInQueryAs("sent");
        assertRowsInAnyOrder(
                db.selectFrom(USER)
                        .fullJoin(sent)
                        .on(sent.get(MESSAGE.userId).eq(USER.id))
                        .select(two(USER.name, sent.row())),
                "(Ann, (1, 3))",
                "(Bob, (2, 1))",
                "(Cy, null)",
                "(null, (null, 1))");
        assertThat(db.selectFrom(USER).joinLateral(sent).select(countAll()).executeSelectOne())
                .isEqualTo(9);
    }

    @OnEveryEngine
    void aLateralJoinSeesTheTablesBeforeIt(QueryConnection db) {
        TextExpr signed = MESSAGE.text.concat(USER.name);
        var recent = subSelectFrom(MESSAGE)
                .where(MESSAGE.userId.eq(USER.id).and(USER.profile().age.gt(10)))
                .select(two(MESSAGE.id, signed))
                .orderBy(MESSAGE.createdAt.desc())
                .limit(2)
                .asTable("recent");
        assertRowsInAnyOrder(
                db.selectFrom(USER)
                        .joinLateral(recent)
                        .where(recent.get(MESSAGE.id).gt(2))
                        .select(recent.row()),
                "(3, Hi againAnn)",
                "(4, annBob)");
        assertRowsInAnyOrder(
                db.selectFrom(USER)
                        .leftJoinLateral(recent)
                        .on(recent.get(MESSAGE.id).lt(3))
                        .select(two(USER.id, recent.row())),
                "(1, (2, ByeAnn))",
                "(2, null)",
                "(3, null)");
        assertRows(
                db.selectFrom(USER)
                        .leftJoinLateral(recent)
                        .groupBy(USER.id)
                        .select(count(recent.get(signed)))
                        .orderBy(USER.id.asc()),
                "2",
                "1",
                "0");
        assertRefused(
                db.selectFrom(USER).innerJoin(recent).on(USER.id.eq(1)).select(USER.id)::toSql,
                "not in scope",
                "joinLateral");
    }

    @OnEveryEngine
    void aLateralRowOfNullsStillExists(QueryConnection db) {
        var bios = subSelectFrom(USER.profile())
                .select(fields().with("bio", USER.profile().bio))
                .limit(1)
                .asTable("bios");
        assertRows(
                db.selectFrom(USER)
                        .leftJoinLateral(bios)
                        .select(two(USER.id, bios.row()))
                        .orderBy(USER.id.asc()),
                "(1, {bio=null})",
                "(2, {bio=hello})",
                "(3, null)");
    }

    @OnEveryEngine
    void aLateralAggregateGivesARowForNoInput(QueryConnection db) {
        var totals = subSelectFrom(MESSAGE).where(MESSAGE.userId.ge(USER.id)).select(two(countAll(), max(MESSAGE.id)));
        var all = totals.asTable("totals");
        assertRows(
                db.selectFrom(USER).joinLateral(all).select(all.row()).orderBy(USER.id.asc()),
                "(4, 4)",
                "(1, 4)",
                "(0, null)");
        var busy = totals.having(countAll().gt(1L)).asTable("busy");
        assertRows(
                db.selectFrom(USER)
                        .leftJoinLateral(busy)
                        .select(two(USER.id, busy.row()))
                        .orderBy(USER.id.asc()),
                "(1, (4, 4))",
                "(2, null)",
                "(3, null)");
    }

    @OnEveryEngine
    void aGroupedOrDistinctLateralWorksWhenItIsCorrelatedByEquality(QueryConnection db) {
        Condition greeting = MESSAGE.text.startsWith("Hi");
        From own = subSelectFrom(MESSAGE).where(MESSAGE.userId.eq(USER.id));
        var commonest = own.groupBy(greeting)
                .select(two(greeting, countAll()))
                .orderBy(countAll().desc())
                .limit(1)
                .asTable("commonest");
        assertRows(
                db.selectFrom(USER)
                        .leftJoinLateral(commonest)
                        .select(two(USER.id, commonest.row()))
                        .orderBy(USER.id.asc()),
                "(1, (true, 2))",
                "(2, (false, 1))",
                "(3, null)");
        var kinds = own.select(greeting).distinct().asTable("kinds");
        assertRowsInAnyOrder(
                db.selectFrom(USER).joinLateral(kinds).select(two(USER.id, kinds.row())),
                "(1, true)",
                "(1, false)",
                "(2, false)");
    }

    @OnEveryEngine
    void aJoinedRelationsOrderFollowsTheStatements(QueryConnection db) {
        Message newest = USER.messages().orderBy(m -> m.createdAt.desc()).table();
        assertRows(db.selectFrom(USER).innerJoin(newest).select(newest.id).orderBy(USER.id.desc()), "4", "3", "2", "1");
    }

    @OnEveryEngine
    void aRelationsOrderHoldsBeforeTheLimitOfASubquery(QueryConnection db) {
        Message newest = USER.messages().orderBy(m -> m.id.desc()).table();
        assertRows(
                db.selectFrom(USER)
                        .select(subSelectFrom(newest).select(newest.id).limit(1).asValue())
                        .orderBy(USER.id.asc()),
                "3",
                "4",
                "null");
    }

    @OnEveryEngine
    void aLimitAppliesToTheCustomizedTable(QueryConnection db) {
        Message m = USER.messages()
                .limit(2)
                .as("m")
                .customize((table, alias) -> rawFragment("(select * from {0} where id <> 1) {1}", table, alias));
        assertRowsInAnyOrder(db.selectFrom(USER).innerJoin(m).select(m.id), "2", "3", "4");
        assertRowsInAnyOrder(
                db.selectFrom(USER).rightJoin(m).where(USER.id.isNotNull()).select(m.id), "2", "3", "4");
    }

    @OnEveryEngine
    void theUnmatchedRowsOfAFullJoinStayApartWithNoKeyOfTheirOwn(QueryConnection db) {
        var messages = subSelectFrom(MESSAGE).select(countAll()).asTable("messages");
        var posts = subSelectFrom(POST).select(countAll()).asTable("posts");
        From both = db.selectFrom(messages)
                .fullJoin(posts)
                .on(messages.get(countAll()).eq(posts.get(countAll())));
        var one = subSelectFrom(USER)
                .where(messages.get(countAll()).isNot(7L))
                .select(USER.id)
                .orderBy(USER.id.asc())
                .limit(1)
                .asTable("one");
        assertRowsInAnyOrder(
                both.joinLateral(one).select(three(messages.row(), posts.row(), one.row())),
                "(5, null, 1)",
                "(null, 4, 1)");
    }

    @OnEveryEngine
    void equalJoinsCollapseAlsoWithALimitAndASubqueryInTheirCondition(QueryConnection db) {
        Function<Integer, Tables.Post> tagged = most -> USER.posts()
                .where(post -> post.tags().exists())
                .orderBy(post -> post.id.desc())
                .limit(most)
                .table();
        From users = db.selectFrom(USER).innerJoin(tagged.apply(1));
        assertRowsInAnyOrder(users.innerJoin(tagged.apply(1)).select(tagged.apply(1).title), "Third", "Solo");
        assertRefused(users.innerJoin(tagged.apply(2)).select(USER.id)::toSql, "user.posts", "alias");
        assertRefused(users.select(tagged.apply(2).title)::toSql, "user.posts", "alias");
    }

    @OnEveryEngine
    void joinsThatDifferOnlyInABoundValueStayApart(Database database) {
        QueryConnection db = items(database, "1, 'Cup', 1, 0", "2, 'Tasse', 1, 1");
        Item english = ITEM.as("english");
        Item french = ITEM.as("french");
        assertRows(
                db.selectFrom(USER)
                        .innerJoin(english)
                        .on(english.a.eq(USER.id).and(english.b.eq(0)))
                        .innerJoin(french)
                        .on(french.a.eq(USER.id).and(french.b.eq(1)))
                        .select(two(english.name, french.name)),
                "(Cup, Tasse)");
    }

    @OnEveryEngine
    void jsonPathsCompareAsJson(Database database) {
        List<String> documents = List.of(
                "{\"a\": {\"b c\": [7, 1]}}",
                "{\"a\": {\"b c\": [8, 1]}}",
                "{\"a\": {\"b c\": [7, \"1\"]}}",
                "{\"a\": {\"b c\": [7, true]}}",
                "{\"a\": {\"b c\": [7, null]}}",
                "{\"a\": {\"b c\": [7, {\"k\": [2]}]}}",
                "{\"a\": [{\"b c\": [7, 1]}]}",
                "{}");
        database.table("cell", "id integer primary key, v $json", "8, null");
        var left = new TypeTest.Cell<>(JSON);
        var right = left.as("other");
        for (int i = 0; i < documents.size(); i++) {
            database.db()
                    .insertInto(left)
                    .set(left.id, i)
                    .set(left.value, documents.get(i))
                    .executeInsert();
        }
        String path = "$.a.\"b c\"[1]";
        Condition same = ((JsonExpr) left.value).jsonPathEquals(path, (JsonExpr) right.value, path);
        From pairs = database.db().selectFrom(left).crossJoin(right);
        assertRowsInAnyOrder(
                pairs.where(same).select(two(left.id, right.id)),
                "(0, 0)",
                "(0, 1)",
                "(1, 0)",
                "(1, 1)",
                "(2, 2)",
                "(3, 3)",
                "(4, 4)",
                "(5, 5)");
        assertRows(pairs.where(same.negate()).select(countAll()), "73");
        for (String malformed : List.of("key", "$.*", "$..a", "$[-1]", "$.\"a\"\"b\"", "$.a' or '1")) {
            assertRefused(() -> USER.data.jsonPathEquals(malformed, USER.data, "$"), "JSON path", "fragment");
        }
    }
}
