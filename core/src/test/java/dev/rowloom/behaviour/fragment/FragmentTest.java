package dev.rowloom.behaviour.fragment;

import static dev.rowloom.Dsl.aggregateFragmentWithType;
import static dev.rowloom.Dsl.arg;
import static dev.rowloom.Dsl.buildFragmentWithArgs;
import static dev.rowloom.Dsl.buildFragmentWithArgsIfValue;
import static dev.rowloom.Dsl.buildFragmentWithMaybeOptionalArgs;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.valueArg;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.ids;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.MESSAGE;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.fragment.Fragment1;
import dev.rowloom.fragment.TypedFragment;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.tour.Fragments;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class FragmentTest {

    record Count(int key, long count) {}

    record Sure(int value) {}

    private static final Fragment1<Expr<Integer>, NumberExpr<Integer>> DOUBLED =
            buildFragmentWithArgs(arg(INT)).as(number -> fragmentWithType(INT).sql("{0} + {0}", number));

    private static String where(Dialect dialect, Condition condition) {
        String sql = QueryConnection.offline(dialect)
                .selectFrom(ITEM)
                .where(condition)
                .select(ITEM.id)
                .toSql()
                .text();
        return sql.substring(sql.indexOf(" where ") + " where ".length());
    }

    @OnEveryEngine
    void aFragmentAndItsPartsActAsBracketedValues(Database database) {
        QueryConnection db = items(database, "1, null, 1, 2");
        Condition either = fragmentWithType(BOOLEAN).sql("{0} or {1}", ITEM.a.eq(1), ITEM.b.eq(1));
        assertThat(ids(db, either.and(ITEM.id.eq(0)))).isEmpty();
        assertThat(ids(db, either.negate())).isEmpty();
        From item = db.selectFrom(ITEM);
        assertThat(item.select(fragmentWithType(INT)
                                .sql("{0} + {1}", ITEM.a, ITEM.b)
                                .multiply(4))
                        .executeSelectOne())
                .isEqualTo(12);
        assertThat(item.select(fragmentWithType(INT).sql("{0} * {1}", ITEM.a.add(ITEM.b), DOUBLED.apply(ITEM.b)))
                        .executeSelectOne())
                .isEqualTo(12);
        assertThat(item.select(fragmentWithType(INT).sql("5-{0}", ITEM.b.negate()))
                        .executeSelectOne())
                .isEqualTo(7);
    }

    @OnEveryEngine
    void aFragmentWorksInEveryClause(Database database) {
        QueryConnection db = items(database, "1, null, 1, 0", "2, null, 1, 0", "4, null, 5, 0");
        var other = ITEM.as("other");
        db.update(ITEM)
                .set(ITEM.b, DOUBLED.apply(DOUBLED.apply(ITEM.a)))
                .where(DOUBLED.apply(ITEM.id).lt(8))
                .executeUpdate();
        db.insertInto(ITEM).set(ITEM.id, DOUBLED.apply(param(4))).set(ITEM.b, 9).executeInsert();
        NumberExpr<Long> total = aggregateFragmentWithType(BIGINT).sql("sum({0} * {1})", other.id, param(10));
        assertThat(db.selectFrom(ITEM)
                        .innerJoin(other)
                        .on(other.id.eq(DOUBLED.apply(ITEM.id)))
                        .groupBy(DOUBLED.apply(ITEM.b.asRequired()))
                        .having(total.gt(0L))
                        .select(row(DOUBLED.apply(ITEM.b.asRequired()), total).to(Count::new))
                        .orderBy(DOUBLED.apply(ITEM.b).desc())
                        .executeSelectMany())
                .containsExactly(new Count(8, 60), new Count(0, 80));
    }

    @OnEveryEngine
    void aFragmentWithABoundValueCanBeSelectedAndGrouped(Database database) {
        QueryConnection db = items(database, "1, null, 11, 0", "2, null, 15, 0", "3, null, 27, 0");
        Supplier<NumberExpr<Integer>> band = () -> fragmentWithType(INT)
                .on(Dialect.MYSQL, "{0} div {1}")
                .on(Dialect.MARIADB, "{0} div {1}")
                .sql("{0} / {1}", ITEM.a, param(10));
        assertThat(db.selectFrom(ITEM)
                        .groupBy(band.get())
                        .select(row(band.get(), countAll()).to(Count::new))
                        .orderBy("key")
                        .executeSelectMany())
                .containsExactly(new Count(1, 2), new Count(2, 1));
    }

    @OnEveryEngine
    void aColumnIsNotCapturedByAFragmentsSubquery(Database database) {
        QueryConnection db = items(database, "7, null, 1, 0", "8, null, 2, 0");
        assertThat(db.selectFrom(USER)
                        .where(fragmentWithType(BOOLEAN).sql("exists (select 1 from item i where i.a = {0})", USER.id))
                        .select(USER.id)
                        .orderBy("result")
                        .executeSelectMany())
                .containsExactly(1, 2);
    }

    @OnEveryEngine
    void thePlannerSeesPathsTablesAndSubqueriesInsideFragments(QueryConnection db) {
        From users = db.selectFrom(USER);
        Function<Condition, List<Integer>> ids = condition ->
                users.where(condition).select(USER.id).orderBy("result").executeSelectMany();
        TypedFragment<Condition> test = fragmentWithType(BOOLEAN);
        assertThat(ids.apply(test.sql(
                        "{0}", rawFragment("{0} between {1} and {2}", USER.profile().age, param(10), param(20)))))
                .containsExactly(2);

        var p = POST.as("p");
        assertThat(ids.apply(test.sql(
                        "exists (select 1 {0} where {1} = {2} and {3}.title = 'Solo')",
                        rawFragment("from {0}", p), p.userId, USER.id, p)))
                .containsExactly(2);
        var authors = subSelectFrom(POST).select(POST.userId);
        assertThat(ids.apply(test.sql("{0} in {1}", USER.id, authors))).containsExactly(1, 2);
        assertThat(ids.apply(test.sql("{0} in ({1})", USER.id, authors))).containsExactly(1, 2);
        var named = authors.forUseInQueryAs("authors");
        assertThat(ids.apply(test.sql("{0} not in (select {1} from {2})", USER.id, named.get(POST.userId), named)))
                .containsExactly(3);
        assertRefused(() -> ids.apply(test.sql("{0} = 1", POST.id)), "post.id", "not in scope");
        assertRefused(
                () -> ids.apply(
                        test.sql("exists (select 1 from {0})", USER.posts().table())),
                "user.posts",
                "condition would be lost");
    }

    @OnEveryEngine
    void bracesAndQuestionMarksInQuotesAndCommentsAreText(Database database) {
        QueryConnection db = items(database, "1, 'why? {0}''', 1, 0", "2, 'why? {0}''', 2, 0");
        Condition condition =
                fragmentWithType(BOOLEAN).sql("{0} = 'why? {0}''' /* {7}? it's */ -- {8}? don't", ITEM.name);
        assertThat(ids(db, condition.and(ITEM.a.eq(2)))).containsExactly(2);
        assertThat(db.selectFrom(ITEM)
                        .select(fragmentWithType(INT).sql("{0} -- note", ITEM.a))
                        .where(ITEM.id.eq(1))
                        .executeSelectOne())
                .isEqualTo(1);
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void postgresOperatorsCastsArraysAndQuotes(QueryConnection db) {
        Select<Integer> query = db.selectFrom(MESSAGE)
                .where(fragmentWithType(BOOLEAN)
                        .sql(
                                "{0}::jsonb ? {1} and 'why?' = $q$why?$q$ and E'\\'{5}' <> ''",
                                MESSAGE.data, param("other")))
                .select(MESSAGE.id);
        assertThat(query.executeSelectMany()).containsExactly(3);
        assertThat(query.toSql().params()).containsExactly("other");
        assertThat(db.selectFrom(USER)
                        .where(fragmentWithType(BOOLEAN)
                                .sql("{0} ?| array[{1}] and {0} ?? 'key'", USER.data, param("key")))
                        .select(countAll())
                        .executeSelectOne())
                .isEqualTo(2);
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB})
    void mySqlQuotesAndComments(QueryConnection db) {
        assertThat(db.selectFrom(USER)
                        .where(USER.id.eq(1))
                        .select(fragmentWithType(STRING)
                                .sql("(select concat({0}, '\\'{1}?') as `a?{2}`) # it's {3}", USER.name))
                        .executeSelectOne())
                .isEqualTo("Ann'{1}?");
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.SQLITE, Dialect.H2})
    void anEnginesOwnMarkerCannotTakeOrShiftAnotherValue(QueryConnection db) {
        List<String> markers = db.dialect() == Dialect.SQLITE
                ? List.of("$1", "$name", ":name", ":1", "@name", "#name", ":é")
                : List.of("$1", "$2");
        for (String marker : markers) {
            Select<String> query = db.selectFrom(USER)
                    .where(USER.id.eq(1))
                    .select(fragmentWithType(STRING).sql("concat({0}, " + marker + ")", param("a")));
            assertRefused(query::executeSelectMany, "has a " + marker + " that nothing fills", "param(value)");
        }
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.SQLITE, Dialect.H2})
    void aMarkerInANameAQuoteOrACommentIsText(QueryConnection db) {
        assertThat(db.selectFrom(USER)
                        .where(USER.id.eq(1))
                        .select(fragmentWithType(STRING)
                                .sql("(select {0} || '$1 :a' as a1$1) /* @a */ -- $2", USER.name))
                        .executeSelectOne())
                .isEqualTo("Ann$1 :a");
    }

    @Test
    void aTemplateIsCheckedWhenItIsMade() {
        assertRefused(() -> rawFragment("{0} + {1}", ITEM.a), "\"{0} + {1}\"", "{1}", "1 part");
        assertRefused(() -> fragmentWithType(INT).sql("{1}", ITEM.a, ITEM.b), "\"{1}\"", "does not use {0}");
        assertRefused(() -> rawFragment("name like '%{0}%'", ITEM.name), "does not use {0}", "inside quotes");
        assertRefused(() -> rawFragment("a[{1}]"), "names {1}");
        assertRefused(() -> rawFragment("'open"), "does not close", "character 1");
        assertRefused(() -> rawFragment("/* open"), "does not close");
        assertRefused(
                () -> fragmentWithType(INT).on(Dialect.H2, "f({0})").sql("f({0}, {1})", ITEM.a, ITEM.b),
                "\"f({0})\"",
                "{1}");
        assertRefused(() -> rawFragment("x").on(Dialect.MYSQL, "a = ?"), "param(value)");
        assertRefused(
                () -> buildFragmentWithArgs(arg(INT))
                        .as(number -> fragmentWithType(INT).sql("{1}", number)),
                "\"{1}\"");
        assertRefused(() -> where(Dialect.SQLITE, fragmentWithType(BOOLEAN).sql("a = ?")), "\"a = ?\"", "param(value)");
        assertRefused(() -> rawFragment("{0}", (SqlPart) null), "null");
    }

    @Test
    void quotingFollowsTheEngine() {
        assertThat(where(Dialect.SQL_SERVER, fragmentWithType(BOOLEAN).sql("[why?] = {0}", ITEM.a)))
                .isEqualTo("[why?] = item.a");
        assertThat(where(Dialect.ORACLE, fragmentWithType(BOOLEAN).sql("q'[it's {1}?]' = {0}", ITEM.name)))
                .isEqualTo("q'[it's {1}?]' = item.name");
        assertThat(where(
                        Dialect.POSTGRESQL,
                        fragmentWithType(BOOLEAN).sql("/* a /* b */ {1}? */ {0} # 1 = {fn pi()}", ITEM.a)))
                .isEqualTo("/* a /* b */ {1}? */ item.a # 1 = {fn pi()}");
    }

    @Test
    void aResultIsOptionalWhenAnArgumentMakesItSo() {
        Function<Expr<Integer>, Select<Sure>> sure =
                value -> OFFLINE.selectFrom(ITEM).select(row(value).to(Sure::new));
        assertThat(sure.apply(Fragments.MAYBE_SHIFT_LEFT.apply(ITEM.id, param(1)))
                        .toSql()
                        .text())
                .contains("item.id << ?");
        assertRefused(sure.apply(Fragments.MAYBE_SHIFT_LEFT.apply(ITEM.a, param(1)))::toSql, "primitive");
        assertRefused(sure.apply(Fragments.MAYBE_SHIFT_LEFT.apply(ITEM.next().id, param(1)))::toSql, "primitive");
        assertRefused(sure.apply(DOUBLED.apply(ITEM.a))::toSql, "primitive");
        assertRefused(sure.apply(fragmentWithType(INT.optional()).sql("{0}", ITEM.id))::toSql, "primitive");

        var plus = buildFragmentWithMaybeOptionalArgs(arg(INT.optional()), valueArg(INT.optional()))
                .as((left, right) -> fragmentWithType(INT.optional()).sql("{0} + {1}", left, right));
        assertThat(sure.apply(plus.apply(ITEM.id, 1)).toSql().params()).containsExactly(1);
        assertRefused(sure.apply(plus.apply(ITEM.id, null))::toSql, "primitive");
    }

    @OnEveryEngine
    void aConditionalFragmentIsSkippedLikeAnIfValueOperator(Database database) {
        var between = buildFragmentWithArgsIfValue(
                        arg(STRING.optional()), valueArg(STRING.optional()), valueArg(STRING))
                .as((text, low, high) -> fragmentWithType(BOOLEAN).sql("{0} between {1} and {2}", text, low, high));
        QueryConnection db = items(database, "1, 'a', 0, 0", "2, 'm', 0, 0", "3, 'z', 0, 0");
        assertThat(ids(db, between.apply(ITEM.name, "b", "n"))).containsExactly(2);
        assertThat(ids(db, between.apply(ITEM.name, null, "n"))).containsExactly(1, 2, 3);
        assertThat(ids(db, between.apply(ITEM.name, "", "n"))).containsExactly(1, 2, 3);
        assertThat(ids(database.builder().allowEmptyString(true).build(), between.apply(ITEM.name, "", "n")))
                .containsExactly(1, 2);
        assertRefused(() -> between.apply(ITEM.name, "b", null), "null", "required");
    }

    @OnEveryEngine
    void aFragmentThatAddsAColumnIsAnErrorAndShiftsNoField(QueryConnection db) {
        var shifted = db.selectFrom(USER)
                .select(USER.id)
                .customizeQuery(query -> query.beforeColumns(rawFragment("42 as extra,")));
        assertThatThrownBy(shifted::executeSelectMany)
                .isInstanceOf(RowMappingException.class)
                .hasMessageContaining("2 columns");
    }
}
