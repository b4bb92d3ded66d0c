package dev.rowloom.behaviour.query;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.assertRowsInAnyOrder;
import static dev.rowloom.testing.Shown.two;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.From;
import dev.rowloom.statement.OffsetPage;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.Library;
import dev.rowloom.testing.OnEveryEngine;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Union, intersect and except. */
class SetOperationTest {

    record Next(int id, String name) {}

    record View(int id, Next next) {}

    /** Column a has 1, 1, 1, 2, null, null, and b has 1, 1, 3, 3, null, 4. */
    private static QueryConnection filled(Database database) {
        return items(
                database,
                "1, 'u', 1, 1",
                "2, null, 1, 1",
                "3, 'w', 1, 3",
                "4, 'x', 2, 3",
                "5, 'y', null, null",
                "6, 'z', null, 4");
    }

    @OnEveryEngine
    void eachOperatorWithRepeatsAndNulls(Database database) {
        QueryConnection db = filled(database);
        Select<Integer> a = db.selectFrom(ITEM).select(ITEM.a);
        Select<Integer> b = subSelectFrom(ITEM).select(ITEM.b);
        assertThat(a.union(b).executeSelectMany()).containsExactlyInAnyOrder(1, 2, 3, 4, null);
        assertThat(a.unionAll(b).executeSelectMany())
                .containsExactlyInAnyOrder(1, 1, 1, 1, 1, 2, 3, 3, 4, null, null, null);
        assertThat(a.intersect(b).executeSelectMany()).containsExactlyInAnyOrder(1, null);
        assertThat(a.intersectAll(b).executeSelectMany()).containsExactlyInAnyOrder(1, 1, null);
        assertThat(a.except(b).executeSelectMany()).containsExactly(2);
        assertThat(a.exceptAll(b).executeSelectMany()).containsExactlyInAnyOrder(1, 2, null);
        assertThat(a.distinct().unionAll(b.distinct()).executeSelectMany())
                .containsExactlyInAnyOrder(1, 1, 2, 3, 4, null, null);
    }

    @OnEveryEngine
    void operatorsApplyInTheOrderOfTheCalls(Database database) {
        QueryConnection db = filled(database);
        Select<Integer> a = db.selectFrom(ITEM).select(ITEM.a);
        Select<Integer> b = db.selectFrom(ITEM).select(ITEM.b);
        Select<Integer> large = db.selectFrom(ITEM).where(ITEM.id.gt(2)).select(ITEM.id);
        assertThat(a.union(b).intersect(large).executeSelectMany()).containsExactlyInAnyOrder(3, 4);
        assertThat(a.union(b.intersect(large)).executeSelectMany()).containsExactlyInAnyOrder(1, 2, 3, 4, null);
        assertThat(large.except(b).except(a).executeSelectMany()).containsExactlyInAnyOrder(5, 6);
        assertThat(b.except(large.except(a)).executeSelectMany()).containsExactlyInAnyOrder(1, null);
        assertThat(a.unionAll(a).exceptAll(b).exceptAll(b).executeSelectMany())
                .containsExactlyInAnyOrder(1, 1, 2, 2, null, null);
        Select<Integer> many = large;
        for (int i = 0; i < 30; i++) {
            many = many.unionAll(large.where(ITEM.id.eq(i)));
        }
        assertThat(many.executeSelectMany()).hasSize(8);
    }

    @OnEveryEngine
    void armsLineUpByField(Database database) {
        From one = filled(database).selectFrom(ITEM).where(ITEM.id.eq(1));
        assertRows(
                one.select(fields().with("city", param("Oslo")).with("land", param("NO")))
                        .union(one.select(fields().with("land", param("PE")).with("city", param("Lima"))))
                        .orderBy("land"),
                "{city=Oslo, land=NO}",
                "{city=Lima, land=PE}");
    }

    @OnEveryEngine
    void anInnerObjectIsNullAsInItsOwnArm(Database database) {
        QueryConnection db = filled(database);
        Select<View> always = db.selectFrom(ITEM)
                .where(ITEM.id.eq(2))
                .select(row(ITEM.id.add(10), ITEM.into(Next.class)).to(View::new));
        Select<View> joined = db.selectFrom(ITEM)
                .where(ITEM.id.between(4, 5))
                .select(ITEM.into(View.class).with("next", ITEM.next().into(Next.class)));
        assertRows(always.union(joined).orderBy("id"), "(4, (2, null))", "(5, null)", "(12, (2, null))");
        assertRows(joined.unionAll(always).exceptAll(always).orderBy("id"), "(4, (2, null))", "(5, null)");
        assertRowsInAnyOrder(
                db.selectFrom(ITEM)
                        .where(ITEM.id.eq(1))
                        .select(ITEM.id)
                        .union(db.selectFrom(ITEM).where(ITEM.id.eq(5)).select(ITEM.a)),
                "1",
                "null");
    }

    @OnEveryEngine
    void clausesBeforeBelongToAnArmAndThoseAfterToTheWhole(Database database) {
        QueryConnection db = filled(database);
        var all = db.selectFrom(ITEM).select(two(ITEM.id, ITEM.b));
        var ends = all.orderBy(ITEM.id.asc())
                .limit(2)
                .unionAll(all.orderBy(ITEM.id.desc()).limit(2));
        assertRows(
                ends.orderBy(ITEM.b.desc().nullsFirst(), ITEM.id.negate().asc()).limit(3),
                "(5, null)",
                "(6, 4)",
                "(2, 1)");
        assertRowsInAnyOrder(ends.union(all.where(ITEM.id.eq(3))).where(ITEM.b.gt(1)), "(3, 3)", "(6, 4)");
        assertRows(
                ends.where(ITEM.id.in(subSelectFrom(ITEM).where(ITEM.id.gt(3)).select(ITEM.a))), "(2, 1)");
        var counts = db.selectFrom(ITEM)
                .groupBy(ITEM.a)
                .select(countAll())
                .unionAll(db.selectFrom(ITEM).select(countAll()));
        assertThat(counts.executeSelectMany()).containsExactlyInAnyOrder(3L, 1L, 2L, 6L);
    }

    @OnEveryEngine
    void itIsPagedSearchedAndUsedAsAPart(Database database) {
        QueryConnection db = filled(database);
        Variable<Integer, NumberExpr<Integer>> least = variable("least", INT);
        var both = db.selectFrom(ITEM)
                .where(ITEM.id.le(2))
                .select(ITEM.into(Next.class))
                .union(subSelectFrom(ITEM)
                        .where(ITEM.id.ge(least.value()))
                        .select(row(ITEM.id, ITEM.name).to(Next::new)))
                .bind(least, 5);
        assertThat(both.orderBy("id").executeSelectPage(1, 2))
                .isEqualTo(new OffsetPage<>(List.of(new Next(2, null), new Next(5, "y")), 4));
        CursorPage<Map<String, Object>> first = both.executeSearch(
                request("{'filter': {'id': {'greaterThan': 1}}, 'sort': 'id desc', 'fields': ['id'], 'size': 2}"));
        assertThat(first.items()).containsExactly(Map.of("id", 6), Map.of("id", 5));
        assertThat(both.orderBy(ITEM.name.desc().nullsLast())
                        .executeSelectAfter(
                                both.orderBy(ITEM.name.desc().nullsLast())
                                        .executeSelectAfter(null, 2)
                                        .next()
                                        .orElseThrow(),
                                5)
                        .items())
                .containsExactly(new Next(1, "u"), new Next(2, null));
        assertRefused(() -> both.unionAll(both).executeSelectAfter(null, 2), "unique in the result");

        Select<Integer> named =
                subSelectFrom(ITEM).select(ITEM.a).union(subSelectFrom(ITEM).select(ITEM.b));
        assertThat(Item.ids(db, ITEM.id.in(named))).containsExactly(1, 2, 3, 4);
        Derived<Next> table = both.forUseInQueryAs("both_ends");
        assertRows(
                db.selectFrom(ITEM)
                        .leftJoin(table)
                        .on(table.get(ITEM.id).eq(ITEM.b))
                        .where(ITEM.id.between(2, 3))
                        .select(table.row().toOptional())
                        .orderBy(ITEM.id.asc()),
                "Optional[Next[id=1, name=u]]",
                "Optional.empty");
    }

    @OnEveryEngine
    void eachArmAndTheWholeHaveTheirCustomizations(Database database) {
        QueryConnection db = filled(database);
        Select<Integer> query = db.selectFrom(ITEM)
                .select(ITEM.a)
                .customizeQuery(arm -> arm.afterSelectKeyword(rawFragment("distinct")))
                .unionAll(db.selectFrom(ITEM)
                        .select(ITEM.id)
                        .customizeQuery(arm -> arm.afterQuery(rawFragment("where {0} = {1}", ITEM.id, param(6)))))
                .customizeQuery(whole -> whole.beforeQuery(rawFragment("/* start */"))
                        .afterQuery(rawFragment("/* end */"))
                        .queryExecutionName("both"));
        assertThat(query.executeSelectMany()).containsExactlyInAnyOrder(1, 2, null, 6);
        assertThat(query.toSql().text()).startsWith("/* start */ select").endsWith("/* end */");
    }

    @Test
    void armsThatOneReadingCannotServeAreRefused() {
        From from = OFFLINE.selectFrom(ITEM);
        assertRefused(
                () -> from.select(fields().with("a", ITEM.a))
                        .union(from.select(fields().with("b", ITEM.a)))
                        .toSql(),
                "[a] in one and [b]");
        assertRefused(
                () -> from.select(fields().with("a", ITEM.a))
                        .union(from.select(fields().with("a", ITEM.name)))
                        .toSql(),
                "\"a\" has different types");
        assertRefused(
                () -> from.select(ITEM.a.map(a -> a + 1))
                        .union(from.select(ITEM.a.map(a -> a + 2)))
                        .toSql(),
                "same function");
        assertRefused(
                () -> from.select(row(ITEM.a, ITEM.b).to((a, b) -> a))
                        .union(from.select(row(ITEM.a, ITEM.b).to((a, b) -> b)))
                        .toSql(),
                "same function");
        assertRefused(
                () -> from.select(param("1", JSON))
                        .union(from.select(param("1", JSON)))
                        .toSql(),
                "cannot select JSON");
        var lists =
                OFFLINE.selectFrom(Library.AUTHOR).select(Library.AUTHOR.books().list(book -> book.id));
        assertRefused(() -> lists.unionAll(lists).toSql(), "cannot select a list");
        assertRefused(
                () -> from.select(ITEM.a)
                        .union(from.select(ITEM.a))
                        .orderBy(ITEM.b.asc())
                        .toSql(),
                "not in scope");
    }
}
