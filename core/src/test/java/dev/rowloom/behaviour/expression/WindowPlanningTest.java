package dev.rowloom.behaviour.expression;

import static dev.rowloom.Dsl.count;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.countDistinct;
import static dev.rowloom.Dsl.lag;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.ntile;
import static dev.rowloom.Dsl.rank;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.rowNumber;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.Dsl.window;
import static dev.rowloom.behaviour.expression.WindowTest.world;
import static dev.rowloom.expr.WindowSpec.CURRENT_ROW;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Thing.THING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.WindowSpec;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.OffsetPage;
import dev.rowloom.statement.Select;
import dev.rowloom.statement.Sql;
import dev.rowloom.table.Derived;
import dev.rowloom.table.Many;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Thing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Window functions among groups, pages, lists, derived tables and lateral joins. */
class WindowPlanningTest {

    private static final NumberExpr<Long> PLACE =
            rowNumber().over(window().orderBy(THING.v.desc().nullsLast(), THING.id.asc()));

    record Placed(int id, long place) {}

    private static List<Placed> places(Thing.World world) {
        List<Thing.Row> sorted = world.things().stream()
                .sorted(Comparator.comparing(Thing.Row::v, Comparator.nullsLast(Comparator.reverseOrder())))
                .toList();
        return world.things().stream()
                .map(row -> new Placed(row.id(), sorted.indexOf(row) + 1L))
                .toList();
    }

    @OnEveryEngine
    void aWindowSeesGroups(Database database) {
        QueryConnection db = items(database, "1, 'x', 1, 5", "2, 'x', 1, 7", "3, 'x', 2, 1", "4, 'x', 3, 4");
        for (NumberExpr<Integer> key : List.of(ITEM.a, ITEM.a.add(10))) {
            Select<Long> running = db.selectFrom(ITEM)
                    .groupBy(key)
                    .select(sum(sum(ITEM.b)).over(window().orderBy(key.asc())))
                    .orderBy(key.asc())
                    .allowingInCursor(key);
            assertThat(running.executeSelectMany()).containsExactly(12L, 13L, 17L);
            assertThat(running.executeSelectAfter(
                                    running.executeSelectAfter(null, 2).next().orElseThrow(), 2)
                            .items())
                    .containsExactly(17L);
        }
        assertThat(db.selectFrom(ITEM)
                        .select(countAll().over(window().partitionBy(ITEM.a)))
                        .distinct()
                        .executeSelectMany())
                .containsExactlyInAnyOrder(1L, 2L);
        assertRefused(
                () -> db.selectFrom(ITEM)
                        .groupBy(ITEM.a)
                        .select(sum(ITEM.b).over(window()))
                        .toSql(),
                "neither grouped nor aggregated");
    }

    @OnEveryEngine
    void everyPageSeesAllRows(Database database) {
        List<Placed> expected = places(world(database));
        Select<Placed> query =
                database.db().selectFrom(THING).select(row(THING.id, PLACE).to(Placed::new));
        assertThat(query.orderBy(THING.id.asc()).executeSelectPage(20, 10))
                .isEqualTo(new OffsetPage<>(expected.subList(20, 24), 24));
        List<Placed> byPlace = expected.stream()
                .sorted(Comparator.comparing(Placed::place).reversed())
                .toList();
        assertThat(walk(query.orderBy(THING.id.asc()))).isEqualTo(expected);
        assertThat(walk(query.orderBy(PLACE.desc()))).isEqualTo(byPlace);
        assertThat(query.executeSearch(request("{'sort': 'place desc', 'size': 1}"))
                        .items())
                .containsExactly(Map.of("id", byPlace.get(0).id(), "place", 24L));
        assertThatThrownBy(() -> query.executeSearch(request("{'filter': {'place': {'equals': 1}}}")))
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContaining("place");
    }

    private static List<Placed> walk(Select<Placed> query) {
        List<Placed> rows = new ArrayList<>();
        String cursor = null;
        do {
            CursorPage<Placed> page = query.executeSelectAfter(cursor, 7);
            rows.addAll(page.items());
            cursor = page.next().orElse(null);
        } while (cursor != null);
        return rows;
    }

    @OnEveryEngine(Dialect.H2)
    void aCursorBelongsToItsWindow(Database database) {
        world(database);
        Function<Expr<?>, Select<Integer>> sorted = key -> database.db()
                .selectFrom(THING)
                .select(THING.id)
                .orderBy(key.asc())
                .allowingInCursor(key);
        WindowSpec window = window().orderBy(THING.id.asc());
        String cursor = sorted.apply(sum(THING.id).over(window.rowsBetween(-1, 0)))
                .executeSelectAfter(null, 2)
                .next()
                .orElseThrow();
        for (Expr<?> other : List.of(
                sum(THING.id).over(window.rowsBetween(-2, 0)), count(THING.id).over(window.rowsBetween(-1, 0)))) {
            assertThatThrownBy(() -> sorted.apply(other).executeSelectAfter(cursor, 2))
                    .isInstanceOf(InvalidQueryException.class);
        }
    }

    @OnEveryEngine
    void theChildrenOfAListAreNotAmongItsRows(Database database) {
        Thing.World world = world(database);
        record Parent(long place, List<Integer> children, Integer newest) {}
        Many<Thing> owned = THING.owned(Thing.Key.SINGLE);
        Selectable<Integer> newest = owned.orderBy(thing -> thing.id.desc()).first(thing -> thing.id);
        List<Parent> expected = places(world).stream()
                .map(placed -> {
                    List<Integer> children = world.ownedBy(world.byId(placed.id())).stream()
                            .map(Thing.Row::id)
                            .toList();
                    return new Parent(
                            placed.place(),
                            children.stream().limit(3).toList(),
                            children.stream().reduce(Math::max).orElse(null));
                })
                .toList();
        assertThat(database.db()
                        .selectFrom(THING)
                        .select(row(
                                        PLACE,
                                        owned.orderBy(thing -> thing.id.asc())
                                                .limit(3)
                                                .list(thing -> thing.id),
                                        newest)
                                .to(Parent::new))
                        .orderBy(THING.id.asc())
                        .executeSelectMany())
                .isEqualTo(expected);
    }

    @OnEveryEngine
    void aDerivedTableIsFilteredAndJoinedAfterItsWindow(Database database) {
        List<Placed> expected = places(world(database));
        Select<Placed> inner = subSelectFrom(THING).select(row(THING.id, PLACE).to(Placed::new));
        Thing other = THING.as("other");
        for (Derived<Placed> placed : List.of(inner.asTable("ranked_things"), inner.forUseInQueryAs("ranked_things"))) {
            assertThat(database.db()
                            .selectFrom(placed)
                            .where(placed.get(THING.id).gt(20))
                            .select(placed.row())
                            .orderBy("id")
                            .executeSelectMany())
                    .isEqualTo(expected.subList(20, 24));
            assertThat(database.db()
                            .selectFrom(other)
                            .innerJoin(placed)
                            .on(placed.get(THING.id).eq(other.id))
                            .where(placed.get(PLACE).le(3L))
                            .select(placed.row())
                            .orderBy("id")
                            .executeSelectMany())
                    .isEqualTo(
                            expected.stream().filter(each -> each.place() <= 3).toList());
        }
    }

    @OnEveryEngine
    void aLateralJoinHasAWindowOnlyWhereItIsNative(Database database) {
        Thing.World world = world(database);
        Thing child = THING.as("child");
        Derived<Long> siblings = subSelectFrom(child)
                .where(child.owner.eq(THING.id))
                .select(countAll().over(window()))
                .limit(1)
                .asTable("siblings");
        Select<Long> query = database.db()
                .selectFrom(THING)
                .joinLateral(siblings)
                .select(siblings.row())
                .orderBy(THING.id.asc());
        if (database.dialect() == Dialect.POSTGRESQL || database.dialect() == Dialect.MYSQL) {
            assertThat(query.executeSelectMany())
                    .isEqualTo(world.things().stream()
                            .map(owner -> (long) world.ownedBy(owner).size())
                            .filter(size -> size > 0)
                            .toList());
        } else {
            assertThatThrownBy(query::executeSelectMany)
                    .isInstanceOf(UnsupportedFeatureException.class)
                    .hasMessageContaining("window function");
        }
    }

    @Test
    void aValueIsRequiredOnlyIfTheFrameHasARow() {
        record Total(long value) {}
        Function<Expr<Long>, Sql> required = value ->
                OFFLINE.selectFrom(THING).select(row(value).to(Total::new)).toSql();
        WindowSpec window = window().orderBy(THING.id.asc());
        assertThat(required.apply(sum(THING.id).over(window.rowsBetween(-1, CURRENT_ROW)))
                        .text())
                .contains("sum(thing.id) over (order by thing.id asc rows between 1 preceding and current row)");
        for (Expr<Long> optional : List.of(
                sum(THING.id).over(window.rowsBetween(-2, -1)),
                sum(THING.v).over(window),
                lag(THING.id.asLong()).over(window))) {
            assertRefused(() -> required.apply(optional), "asRequired");
        }
    }

    @Test
    void aWindowIsRefusedWhereItHasNoMeaning() {
        Select<Integer> query = OFFLINE.selectFrom(THING).select(THING.id);
        assertRefused(() -> query.where(PLACE.eq(1L)).toSql(), "where(..)", "asTable(..)");
        assertRefused(() -> query.groupBy(PLACE).toSql(), "groupBy(..)", "asTable(..)");
        assertRefused(() -> query.groupBy(THING.id).having(PLACE.eq(1L)).toSql(), "having(..)");
        assertRefused(
                () -> OFFLINE.update(THING)
                        .set(THING.v, PLACE.asInt())
                        .allowingNoWhere()
                        .toSql(),
                "set(..)");
        assertRefused(() -> OFFLINE.selectFrom(THING).select(max(PLACE)).toSql(), "an aggregate");
        assertRefused(
                () -> query.orderBy(lag(PLACE)
                                .over(window().orderBy(THING.id.asc()))
                                .asc())
                        .toSql(),
                "another window function");
        Many<Thing> owned = THING.owned(Thing.Key.SINGLE);
        assertRefused(
                () -> OFFLINE.selectFrom(THING)
                        .select(owned.list(thing -> sum(thing.v).over(window())))
                        .toSql(),
                "other parents");
        assertRefused(() -> owned.first(thing -> sum(thing.v).over(window())), "other parents");
        assertRefused(() -> rank().over(window()), "orderBy(..)");
        assertRefused(() -> THING.v.over(window()), "aggregate itself");
        assertRefused(() -> countDistinct(THING.v).over(window()), "distinct aggregate");
        assertRefused(() -> window().rowsBetween(1, -1), "holds no row");
        assertRefused(
                () -> countAll()
                        .over(window().orderBy(THING.v.asc(), THING.id.asc()).rangeBetween(-1, 0)),
                "exactly one sort key");
        assertRefused(() -> ntile(0), "1 or more");
    }
}
