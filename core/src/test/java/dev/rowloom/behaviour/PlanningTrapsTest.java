package dev.rowloom.behaviour;

import static dev.rowloom.Dsl.caseOf;
import static dev.rowloom.Dsl.count;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.countDistinct;
import static dev.rowloom.Dsl.exists;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.min;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rank;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.Dsl.window;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.assertRowsInAnyOrder;
import static dev.rowloom.testing.Shown.three;
import static dev.rowloom.testing.Shown.two;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Small queries that a planner or an engine's optimizer easily gets wrong. */
class PlanningTrapsTest {
    private static final Item OTHER = ITEM.as("other");

    private static final class Loose extends Table<Loose> {
        final NumberExpr<Integer> id = column("id", INT);
        final NumberExpr<Integer> a = column("a", INT.optional());

        Loose() {
            super("item", Loose::new);
        }
    }

    private static QueryConnection filled(Database database) {
        return items(
                database, "0, 'n', null, -1", "1, 'o', 1, 3", "2, 'p', 1, 1", "3, 'q', 2, 1", "5, 'r', null, null");
    }

    private static Many<Item> below(Item item) {
        return Relations.hasMany(item, "below", ITEM, child -> child.a.eq(item.id));
    }

    @OnEveryEngine
    void anOperandThatEqualsASelectedValueIsNotThatField(Database database) {
        From one = filled(database).selectFrom(ITEM).where(ITEM.id.eq(1));
        TextExpr kind = param("book");
        NumberExpr<Integer> rank = param(0);
        var both =
                one.select(three(kind, rank, ITEM.id)).unionAll(one.select(three(param("author"), param(9), ITEM.b)));

        assertRows(both.where(kind.eq("book")), "(book, 0, 1)");
        assertRows(both.where(param("book").eq("author")), "(author, 9, 3)");
        assertRows(both.where(ITEM.id.gt(0)).orderBy(rank.desc()), "(author, 9, 3)", "(book, 0, 1)");
        assertRows(both.orderBy(param("book").asc()), "(author, 9, 3)", "(book, 0, 1)");
    }

    @OnEveryEngine
    void twoFieldsThatStartEqualStayApart(Database database) {
        NumberExpr<Integer> depth = param(0);
        NumberExpr<Integer> total = param(0);
        NumberExpr<Integer> root = ITEM.id.asRequired();
        From start = filled(database).selectFrom(ITEM).where(ITEM.id.eq(2));

        assertRows(
                start.select(two(depth, total))
                        .recursiveUnionAll(found -> subSelectFrom(found)
                                .where(found.get(depth).lt(2))
                                .select(two(
                                        found.get(depth).add(1),
                                        found.get(total).add(10))))
                        .where(depth.gt(0))
                        .orderBy(total.desc()),
                "(2, 20)",
                "(1, 10)");
        assertRows(
                start.select(two(root, ITEM.id))
                        .recursiveUnionAll(found -> subSelectFrom(found)
                                .innerJoin(OTHER)
                                .on(OTHER.a.eq(found.get(ITEM.id)))
                                .select(two(found.get(root), OTHER.id)))
                        .orderBy(ITEM.id.desc()),
                "(2, 3)",
                "(2, 2)");
        assertRefused(
                () -> start.select(two(ITEM.id, ITEM.id))
                        .union(start.select(two(ITEM.id, ITEM.b)))
                        .orderBy(ITEM.id.asc()),
                "selects one expression for the fields a and b",
                "asRequired()");
    }

    @OnEveryEngine
    void intersectAndExceptTellANullFromARequiredValue(Database database) {
        From all = filled(database).selectFrom(ITEM);

        assertRowsInAnyOrder(all.select(ITEM.a).intersect(all.select(ITEM.id)), "1", "2");
        assertRowsInAnyOrder(all.select(ITEM.a).intersectAll(all.select(ITEM.id)), "1", "2");
        assertRowsInAnyOrder(all.select(ITEM.id).intersect(all.select(ITEM.a)), "1", "2");
        assertRowsInAnyOrder(all.select(ITEM.id).except(all.select(ITEM.a)), "0", "3", "5");
        assertRowsInAnyOrder(all.select(ITEM.id).exceptAll(all.select(ITEM.a)), "0", "3", "5");
        NumberExpr<Integer> key = ITEM.b.abs();
        assertRowsInAnyOrder(all.groupBy(key).select(key).except(all.select(ITEM.a)), "3");
    }

    @OnEveryEngine
    void aRelationsCountCanBeSelectedGroupedAndSortedByAtOnce(Database database) {
        From all = filled(database).selectFrom(ITEM);
        NumberExpr<Long> chained = below(ITEM).chain(PlanningTrapsTest::below).count();
        NumberExpr<Long> limited = below(ITEM).limit(1).count();

        assertRows(all.select(chained).distinct().orderBy(chained.desc()), "3", "0");
        assertRows(all.select(limited).orderBy(limited.desc()).limit(3), "1", "1", "0");
        assertRows(all.groupBy(chained).select(two(chained, countAll())).orderBy(chained.asc()), "(0, 4)", "(3, 1)");
    }

    @OnEveryEngine
    void havingAloneMakesOneGroup(Database database) {
        From all = filled(database).selectFrom(ITEM);

        assertRows(all.having(countAll().gt(2L)).select(param("many")), "many");
        assertThat(all.having(countAll().ge(0L))
                        .select(fields().with("kind", param("many")))
                        .executeSearch(SearchRequest.fromJson("{\"filter\": {\"kind\": {\"equals\": \"few\"}}}"))
                        .items())
                .isEmpty();
        assertRows(all.where(ITEM.id.gt(9)).having(countAll().eq(0L)).select(param("none")), "none");
        assertRows(
                all.where(exists(subSelectFrom(OTHER)
                                .where(OTHER.a.eq(ITEM.id))
                                .having(countAll().gt(1L))
                                .select(param(1))))
                        .select(ITEM.id),
                "1");
    }

    @OnEveryEngine
    void aNegatedValueIsNoPositionInAnOrder(Database database) {
        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .select(ITEM.id)
                        .orderBy(param(-1).negate().asc(), ITEM.id.desc())
                        .limit(2),
                "5",
                "3");
    }

    @OnEveryEngine
    void theLeastOfAGroupIsFoundInASubquery(Database database) {
        QueryConnection db = filled(database);
        Derived<Integer> groups = subSelectFrom(OTHER)
                .groupBy(OTHER.id)
                .having(min(OTHER.b).in(subSelectFrom(ITEM).select(ITEM.id)))
                .select(OTHER.id)
                .asTable("kept");

        assertRowsInAnyOrder(
                db.selectFrom(ITEM)
                        .innerJoin(groups)
                        .on(groups.get(OTHER.id).eq(ITEM.id))
                        .select(ITEM.id),
                "1",
                "2",
                "3");
    }

    @OnEveryEngine
    void aConstantOfAnUnmatchedSubqueryEqualsNothing(Database database) {
        QueryConnection db = filled(database);
        Item twin = ITEM.as("twin");
        Item last = ITEM.as("last");
        NumberExpr<Integer> constant = param(-1);
        Derived<Integer> values = subSelectFrom(OTHER)
                .innerJoin(twin)
                .on(twin.id.eq(OTHER.id))
                .select(constant)
                .asTable("constants");

        assertRows(db.selectFrom(ITEM)
                .innerJoin(twin)
                .on(twin.id.eq(ITEM.id))
                .leftJoin(values)
                .on(values.get(constant).eq(twin.id))
                .innerJoin(last)
                .on(last.b.eq(values.get(constant)))
                .select(values.get(constant)));
    }

    @OnEveryEngine
    void existsCanCompareWithAPathOfTheTableBeingJoined(Database database) {
        assertRowsInAnyOrder(
                filled(database)
                        .selectFrom(ITEM)
                        .innerJoin(OTHER)
                        .on(OTHER.id
                                .eq(ITEM.id)
                                .and(below(OTHER.next()).limit(1).exists()))
                        .select(OTHER.id),
                "1",
                "2",
                "3");
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aLateralJoinCanPassOnAnOuterPathBesideALateralJoinOfItsOwn(Database database) {
        Item child = ITEM.as("inner");
        NumberExpr<Integer> path = ITEM.next().id;
        Derived<Integer> first = subSelectFrom(child)
                .where(child.a.eq(OTHER.id))
                .select(child.id)
                .orderBy(child.id.asc())
                .limit(1)
                .asTable("first");
        var lateral = subSelectFrom(OTHER)
                .leftJoinLateral(first)
                .select(three(path, first.get(child.id), OTHER.id))
                .asTable("around");

        assertRowsInAnyOrder(
                filled(database)
                        .selectFrom(ITEM)
                        .leftJoinLateral(lateral)
                        .where(lateral.get(OTHER.id).eq(0))
                        .select(lateral.get(path)),
                "null",
                "1",
                "1",
                "2",
                "null");
    }

    @OnEveryEngine
    void aPatternCanComeFromASubquery(Database database) {
        TextExpr first = subSelectFrom(OTHER)
                .select(OTHER.name)
                .orderBy(OTHER.name.asc())
                .limit(1)
                .asValue(STRING);

        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .where(ITEM.name.contains(first))
                        .select(ITEM.id),
                "0");
    }

    @OnEveryEngine
    void aLimitCountsOnlyTheRowsThatALimitedRelationKeeps(Database database) {
        From all = filled(database).selectFrom(ITEM);
        Many<Item> few = below(ITEM).limit(2);
        SortKey order = ITEM.id.add(1).asc();

        assertRows(all.where(few.exists()).select(ITEM.id).orderBy(order).limit(2), "1", "2");
        assertRows(all.innerJoin(few.table()).select(ITEM.id).orderBy(order).limit(1), "1");
    }

    @OnEveryEngine
    void aFallbackOfAnUnmatchedSubqueryEqualsNothing(Database database) {
        Item twin = ITEM.as("twin");
        NumberExpr<Integer> value = OTHER.id.valueWhenNull(0);
        Derived<Integer> values = subSelectFrom(OTHER).select(value).asTable("fallbacks");

        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .innerJoin(twin)
                        .on(twin.id.eq(ITEM.id))
                        .fullJoin(values)
                        .on(values.get(value).eq(twin.id).and(values.get(value).eq(0)))
                        .where(values.get(value).eq(0))
                        .select(values.get(value)),
                "0");
    }

    @OnEveryEngine
    void aSubqueryOfInCanHaveAWindow(Database database) {
        Select<Long> places =
                subSelectFrom(OTHER).where(OTHER.a.eq(1)).select(rank().over(window().orderBy(OTHER.id.asc())));

        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .where(ITEM.id.asLong().in(places))
                        .select(ITEM.id)
                        .orderBy(ITEM.id.asc()),
                "1",
                "2");
    }

    @OnEveryEngine
    void anOffsetSkipsTheOneDistinctConstant(Database database) {
        Select<Integer> one =
                filled(database).selectFrom(ITEM).select(param(7)).distinct().limit(1);

        assertRows(one.offset(0), "7");
        assertRows(one.offset(1));
        assertRows(database.db()
                .selectFrom(ITEM)
                .innerJoin(OTHER)
                .on(OTHER.a.eq(ITEM.id))
                .where(OTHER.a.eq(1))
                .select(ITEM.id)
                .distinct()
                .orderBy(ITEM.id.asc())
                .offset(1));
        assertRows(
                database.db()
                        .selectFrom(ITEM)
                        .select(fragmentWithType(STRING).sql("upper(name)"))
                        .distinct()
                        .orderBy("result")
                        .offset(4),
                "R");
    }

    @OnEveryEngine
    void anOuterColumnOfAnUnmatchedLateralJoinIsNull(Database database) {
        Derived<Integer> passedOn =
                subSelectFrom(OTHER).where(OTHER.id.gt(9)).select(ITEM.id).asTable("passed_on");

        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .leftJoinLateral(passedOn)
                        .select(passedOn.get(ITEM.id))
                        .orderBy(passedOn.get(ITEM.id).asc().nullsLast())
                        .limit(2),
                "null",
                "null");
    }

    @OnEveryEngine
    void aSearchThroughASubqueryKeepsWhichObjectsAreNull(Database database) {
        record Part(Integer b, int owner) {}
        record Blank(Integer a, Integer b) {}
        Derived<Map<String, Object>> rows = subSelectFrom(ITEM)
                .select(fields().with("id", ITEM.id)
                        .with("next", ITEM.next().into(Part.class).with("owner", ITEM.id))
                        .with("own", ITEM.into(Blank.class))
                        .with("first", below(ITEM).first(child -> child.b.valueWhenNull(0))))
                .asTable("wrapped_rows");
        Select<Map<String, Object>> query = filled(database).selectFrom(rows).select(rows.row());

        assertThat(query.executeSearch(request("{'filter': {'id': {'equals': 5}}}"))
                        .items())
                .hasToString("[{id=5, next=null, own={a=null, b=null}, first=null}]");
        assertThat(query.executeSearch(request("{'filter': {'next': {'owner': {'isNull': true}}}, 'fields': ['id']}"))
                        .items())
                .hasToString("[{id=0}, {id=5}]");
        assertThat(query.executeSearch(request("{'filter': {'first': {'isNotNull': true}}, 'fields': ['id']}"))
                        .items())
                .hasToString("[{id=1}, {id=2}]");
    }

    @OnEveryEngine
    void aConcatenationThatIsAKeyCanGrowLonger(Database database) {
        TextExpr key = ITEM.name.concat("-");

        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .where(ITEM.id.eq(1))
                        .groupBy(key)
                        .select(two(key.concat(">"), param("<").concat(key))),
                "(o->, <o-)");
    }

    @OnEveryEngine
    void aListThatSubqueriesPassOnDoesNotKeepAnUnmatchedRowAlive(Database database) {
        var inner = subSelectFrom(OTHER)
                .select(two(OTHER.b, below(OTHER).list(child -> child.id)))
                .asTable("inner_rows");
        var outer = subSelectFrom(inner).select(inner.row()).asTable("outer_rows");

        assertRows(
                filled(database)
                        .selectFrom(outer)
                        .rightJoin(ITEM)
                        .on(ITEM.id.eq(9))
                        .where(ITEM.id.eq(1))
                        .select(two(ITEM.id, outer.row())),
                "(1, null)");
    }

    @OnEveryEngine
    void aFirstRowWithNoKeyIsNullToAFilterWhereItIsMissing(Database database) {
        var first = Relations.hasMany(ITEM, "loose", new Loose(), child -> child.a.eq(ITEM.id))
                .orderBy(child -> child.id.asc())
                .first(child -> param(7));

        assertThat(filled(database)
                        .selectFrom(ITEM)
                        .select(fields().with("id", ITEM.id).with("mark", first))
                        .executeSearch(request("{'filter': {'mark': {'equals': 7}}}"))
                        .items())
                .hasToString("[{id=1, mark=7}, {id=2, mark=7}]");
    }

    @OnEveryEngine
    void aCountIsLookedForAmongAggregates(Database database) {
        Select<Long> sizes = subSelectFrom(OTHER).where(OTHER.a.eq(1)).select(countAll());

        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .where(below(ITEM).count().in(sizes))
                        .select(ITEM.id),
                "1");
    }

    @OnEveryEngine
    void aSubqueryThatIsNullInAllRowsHasNoDistinctValue(Database database) {
        Expr<Integer> none =
                subSelectFrom(OTHER).where(OTHER.id.eq(0)).select(OTHER.a).asValue();
        Expr<Integer> one =
                subSelectFrom(OTHER).where(OTHER.id.eq(0)).select(OTHER.b).asValue();
        var values = subSelectFrom(ITEM).select(none).asTable("nulls");

        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .select(three(countDistinct(none), countDistinct(one), countDistinct(ITEM.a.add(1)))),
                "(0, 1, 2)");
        assertRows(database.db().selectFrom(values).select(countDistinct(values.get(none))), "0");
    }

    @OnEveryEngine
    void aSubqueryOfABoundValueCanBeTheSubjectOfIn(Database database) {
        Item twin = ITEM.as("twin");
        Expr<Integer> hasChild = subSelectFrom(twin)
                .where(twin.a.eq(OTHER.id))
                .select(param(0))
                .limit(1)
                .asValue();
        Item any = ITEM.as("any_item");

        assertRowsInAnyOrder(
                filled(database)
                        .selectFrom(ITEM)
                        .innerJoin(OTHER)
                        .on(OTHER.id.eq(ITEM.id))
                        .where(hasChild.in(subSelectFrom(any).select(any.id)).or(OTHER.id.eq(5)))
                        .select(OTHER.id),
                "1",
                "2",
                "5");
    }

    @OnEveryEngine
    void aDateThatEqualsNeitherOfTwoIsNotNull(Database database) {
        LocalDate day = LocalDate.of(2020, 1, 1);
        Expr<LocalDate> kept = param(day).nullIfValue(day.plusDays(1));
        From first = filled(database).selectFrom(ITEM).where(ITEM.id.eq(1));

        assertRows(first.where(kept.nullIfValue(day.plusDays(2)).isNull()).select(ITEM.id));
        assertRows(first.where(kept.nullIfValue(day).isNull()).select(ITEM.id), "1");
    }

    @OnEveryEngine
    void aSetOperationOnOneRowKeepsItInAJoinOrASubquery(Database database) {
        QueryConnection db = filled(database);
        Item twin = ITEM.as("twin");
        Select<Integer> three = subSelectFrom(OTHER).where(OTHER.id.eq(3)).select(OTHER.id);
        Select<Integer> as = subSelectFrom(twin).select(twin.a);
        Select<Integer> bs = subSelectFrom(twin).select(twin.b);

        for (Select<Integer> kept : List.of(
                three.except(as),
                three.exceptAll(as),
                three.except(as).except(as),
                three.intersect(bs),
                three.intersectAll(bs))) {
            for (Derived<Integer> rows : List.of(kept.asTable("kept"), kept.forUseInQueryAs("kept"))) {
                Expr<Integer> id = rows.get(OTHER.id);
                assertRows(
                        db.selectFrom(ITEM)
                                .leftJoin(rows)
                                .on(id.eq(ITEM.id))
                                .select(id)
                                .orderBy(ITEM.id.asc()),
                        "null",
                        "null",
                        "null",
                        "3",
                        "null");
                assertRows(
                        db.selectFrom(ITEM)
                                .where(exists(subSelectFrom(rows)
                                        .where(id.eq(ITEM.id))
                                        .select(id)))
                                .select(ITEM.id),
                        "3");
            }
            assertRows(db.selectFrom(ITEM).where(ITEM.id.in(kept)).select(ITEM.id), "3");
            assertRowsInAnyOrder(db.selectFrom(ITEM).where(ITEM.id.notIn(kept)).select(ITEM.id), "0", "1", "2", "5");
            Expr<Integer> value = kept.asValue();
            assertRows(db.selectFrom(ITEM).select(value).distinct().orderBy(value.asc()), "3");
        }
    }

    @OnEveryEngine
    void aSortedSubqueryOfInCanHoldNulls(Database database) {
        Select<Integer> sorted = subSelectFrom(OTHER)
                .select(OTHER.a)
                .orderBy(OTHER.a.asc().nullsLast())
                .offset(0);

        assertRowsInAnyOrder(
                filled(database).selectFrom(ITEM).where(ITEM.id.in(sorted)).select(ITEM.id), "1", "2");
    }

    @OnEveryEngine
    void aFilterSeesAnObjectThatABoundValueKeepsAlive(Database database) {
        var mixed = fields().with("kind", param("other")).with("id", OTHER.id);
        Select<?> query = filled(database)
                .selectFrom(ITEM)
                .leftJoin(OTHER)
                .on(OTHER.id.eq(9))
                .where(ITEM.id.eq(1))
                .select(fields().with("mixed", mixed));

        assertThat(query.executeSearch(request("{'filter': {'mixed': {'kind': {'equals': 'other'}}}}"))
                        .items())
                .hasToString("[{mixed={kind=other, id=null}}]");
    }

    @OnEveryEngine
    void distinctRowsCanDifferInAWindowAlone(Database database) {
        NumberExpr<Long> own = sum(ITEM.id).over(window().partitionBy(ITEM.id).orderBy(ITEM.id.asc()));
        NumberExpr<Integer> none =
                below(ITEM).where(child -> child.id.in(List.of())).aggregate(child -> min(child.id));

        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .select(two(own, none))
                        .distinct()
                        .orderBy(own.desc())
                        .limit(2),
                "(5, null)",
                "(3, null)");
    }

    @OnEveryEngine
    void existsSkipsGroupsAndNotRows(Database database) {
        Select<Integer> groups = subSelectFrom(OTHER)
                .where(OTHER.a.eq(1))
                .groupBy(OTHER.a)
                .select(OTHER.a)
                .limit(1)
                .offset(1);

        assertRows(filled(database).selectFrom(ITEM).where(exists(groups)).select(ITEM.id));
    }

    @OnEveryEngine
    void aLeftJoinInASubqueryHeedsATestOfTheOuterRow(Database database) {
        Item twin = ITEM.as("twin");
        Expr<Long> twins = subSelectFrom(OTHER)
                .leftJoin(twin)
                .on(twin.id.eq(OTHER.id).and(ITEM.id.eq(2)))
                .select(count(twin.id))
                .asValue();

        assertRows(filled(database).selectFrom(ITEM).select(twins).orderBy(ITEM.id.asc()), "0", "0", "5", "0", "0");
        Expr<Long> pairs = subSelectFrom(OTHER)
                .leftJoin(twin)
                .on(ITEM.id.eq(2))
                .select(count(twin.id))
                .asValue();
        assertRows(database.db().selectFrom(ITEM).select(pairs).orderBy(ITEM.id.asc()), "0", "0", "25", "0", "0");
    }

    @OnEveryEngine
    void aJoinInASubqueryHeedsTheOuterRowBesideConstants(Database database) {
        Item twin = ITEM.as("twin");
        Item last = ITEM.as("last");
        From others = subSelectFrom(OTHER);
        List<Select<Long>> counts = List.of(
                others.leftJoin(twin)
                        .on(twin.a.eq(ITEM.id).and(twin.a.eq(2)))
                        .where(OTHER.id.lt(1))
                        .select(count(twin.id)),
                others.leftJoin(twin)
                        .on(twin.id.eq(1).and(ITEM.id.eq(2)))
                        .where(OTHER.id.lt(1))
                        .select(count(twin.id)),
                others.leftJoin(twin)
                        .on(OTHER.a.eq(ITEM.id).and(twin.id.lt(1)))
                        .where(OTHER.id.eq(3))
                        .select(count(twin.id)),
                others.innerJoin(twin)
                        .on(twin.id.eq(OTHER.id).and(ITEM.id.eq(2)))
                        .rightJoin(last)
                        .on(last.id.eq(OTHER.a).and(OTHER.a.gt(1)))
                        .select(count(twin.id)));
        QueryConnection db = filled(database);

        for (Select<Long> count : counts) {
            assertRows(db.selectFrom(ITEM).select(count.asValue()).orderBy(ITEM.id.asc()), "0", "0", "1", "0", "0");
        }
    }

    @OnEveryEngine
    void aWindowOverARowThatItsKeyFixesHeedsTheOuterRow(Database database) {
        Select<Long> total = subSelectFrom(OTHER)
                .where(OTHER.id.eq(3).and(OTHER.a.eq(ITEM.id)))
                .select(sum(OTHER.id).over(window()));

        assertRows(filled(database).selectFrom(ITEM).where(exists(total)).select(ITEM.id), "2");
        assertRows(
                database.db().selectFrom(ITEM).select(total.asValue()).orderBy(ITEM.id.asc()),
                "null",
                "null",
                "3",
                "null",
                "null");
    }

    @OnEveryEngine
    void aListOfAnUnmatchedSubqueryHasNoElementsToRead(Database database) {
        var children = below(ITEM).list(child -> two(child.id, OTHER.id));
        var fixed = below(ITEM).list(child -> child.id);
        var rows = subSelectFrom(OTHER)
                .where(OTHER.id.eq(ITEM.id).and(OTHER.id.eq(2)))
                .select(two(children, fixed))
                .asTable("lateral_rows");

        assertRows(
                filled(database)
                        .selectFrom(ITEM)
                        .leftJoinLateral(rows)
                        .where(ITEM.id.between(1, 2))
                        .select(rows.row())
                        .orderBy(ITEM.id.asc()),
                "null",
                "([(3, 2)], [3])");
    }

    @OnEveryEngine
    void aListCanBeFilteredInAnObjectThatAnAggregateKeepsAlive(Database database) {
        Select<?> query = filled(database)
                .selectFrom(ITEM)
                .groupBy(ITEM.id)
                .select(fields().with("id", ITEM.id)
                        .with(
                                "own",
                                fields().with("most", max(ITEM.b.nullIfValue(3)).asRequiredInOptionalObject())
                                        .with("below", below(ITEM).list(child -> child.id))));

        Map.of(
                        "'some': {'greaterThan': 0}",
                        "[2]",
                        "'none': {'greaterThan': 0}",
                        "[0, 1, 3, 5]",
                        "'every': {'equals': 9}",
                        "[0, 1, 3, 5]",
                        "'some': {}",
                        "[0, 1, 2, 3, 5]")
                .forEach((test, ids) -> assertThat(
                                query
                                        .executeSearch(request("{'filter': {'own': {'below': {" + test + "}}}}"))
                                        .items()
                                        .stream()
                                        .map(item -> item.get("id"))
                                        .toList())
                        .hasToString(ids));
    }

    @OnEveryEngine
    void aLeftJoinTwoSubqueriesDownCanUseAnOuterPath(Database database) {
        Item child = ITEM.as("child");
        Item twin = ITEM.as("twin");
        Condition found = exists(subSelectFrom(OTHER)
                .leftJoin(twin)
                .on(twin.a.eq(OTHER.id).and(ITEM.next().id.eq(0)))
                .where(OTHER.id.eq(1))
                .select(twin.id));

        assertRowsInAnyOrder(
                filled(database)
                        .selectFrom(ITEM)
                        .where(exists(subSelectFrom(child)
                                        .where(child.a.eq(ITEM.id).and(found))
                                        .select(child.id))
                                .negate())
                        .select(ITEM.id),
                "0",
                "3",
                "5");
    }

    @OnEveryEngine
    void aWindowOverOneRowCanBeComputedWith(Database database) {
        NumberExpr<Long> total = sum(ITEM.id).over(window());
        From one = filled(database).selectFrom(ITEM).where(ITEM.id.eq(3));
        Condition known = total.in(subSelectFrom(OTHER)
                .where(OTHER.id.ge(ITEM.a))
                .select(sum(OTHER.id).subtract(7L)));
        NumberExpr<Long> kept = total.nullIfValue(0L);

        assertRows(one.select(three(kept, total.isNull(), known)), "(3, false, true)");
        assertRows(
                database.db()
                        .selectFrom(ITEM)
                        .select(ITEM.id)
                        .orderBy(
                                total.subtract(8L)
                                        .in(subSelectFrom(OTHER)
                                                .where(OTHER.id.ge(ITEM.a))
                                                .select(sum(OTHER.id).subtract(7L)))
                                        .desc()
                                        .nullsLast(),
                                ITEM.id.asc())
                        .limit(1),
                "3");
        assertRows(one.select(kept).distinct().orderBy(kept.desc().nullsLast()).limit(1), "3");
        assertRows(
                database.db()
                        .selectFrom(ITEM)
                        .select(sum(countAll()).over(window()).nullIfValue(0L)),
                "5");
    }

    @OnEveryEngine
    void aConstantThatUnmatchedSubqueriesPassOnEqualsNothing(Database database) {
        NumberExpr<Integer> zero = param(0);
        Derived<Integer> inner =
                subSelectFrom(OTHER).where(OTHER.id.gt(2)).select(zero).asTable("zeros");
        Derived<Integer> passed = subSelectFrom(inner).select(inner.get(zero)).asTable("passed");
        NumberExpr<Integer> value = passed.get(inner.get(zero));
        Derived<Integer> joined = subSelectFrom(ITEM)
                .leftJoin(passed)
                .on(value.eq(ITEM.id))
                .select(value)
                .asTable("joined");

        assertRows(
                filled(database)
                        .selectFrom(joined)
                        .where(joined.get(value).eq(0))
                        .select(joined.get(value)),
                "0",
                "0");
    }

    @OnEveryEngine
    void distinctGroupsAreThoseThatPassHaving(Database database) {
        Expr<Integer> shown = caseOf(INT).when(countAll().eq(0L), ITEM.a).otherwise(0);
        Derived<Integer> groups = subSelectFrom(ITEM)
                .groupBy(ITEM.a)
                .having(ITEM.a.eq(1))
                .select(shown)
                .distinct()
                .asTable("kept");

        assertRows(filled(database).selectFrom(groups).select(groups.row()), "0");
    }

    @Test
    void aRelationThatComesFirstTakesNoRightJoin() {
        Item child = below(ITEM).table();

        assertRefused(
                () -> OFFLINE.selectFrom(ITEM)
                        .where(exists(subSelectFrom(child)
                                .rightJoin(OTHER)
                                .on(OTHER.id.eq(child.b))
                                .select(OTHER.id)))
                        .select(ITEM.id)
                        .toSql(),
                "would drop the unmatched rows",
                "join the relation");
    }
}
