package dev.rowloom.behaviour.fragment;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.min;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.CUSTOMER;
import static dev.rowloom.tour.Tables.POST;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.fragment.RawFragment;
import dev.rowloom.statement.Select;
import dev.rowloom.statement.SelectCustomization;
import dev.rowloom.statement.Sql;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The points of {@code customizeQuery}, and {@code Table.customize}. */
class CustomizationTest {

    private static SelectCustomization everyPoint(SelectCustomization query, int n) {
        return query.afterQuery(rawFragment("Z" + n))
                .afterWithQuery(rawFragment("AW" + n))
                .beforeWithQuery(rawFragment("BW" + n))
                .afterOrderByItems(rawFragment("AO" + n))
                .beforeOrderByItems(rawFragment("BO" + n))
                .customWindow(rawFragment("W" + n))
                .beforeColumns(rawFragment("C" + n))
                .afterSelectKeyword(rawFragment("K" + n))
                .beforeQuery(rawFragment("A" + n));
    }

    @Test
    void everyPointOfASelectAndOfAWithQueryAddsUpInOrder() {
        Select<Integer> query = OFFLINE.selectFrom(ITEM)
                .groupBy(ITEM.a)
                .having(countAll().gt(1L))
                .select(ITEM.a)
                .distinct()
                .orderBy("result")
                .limit(5)
                .customizeQuery(points -> everyPoint(points, 1))
                .customizeQuery(points -> everyPoint(points, 2));
        String text = "A1 A2 select K1 K2 distinct C1 C2 item.a as result from item group by item.a having count(*) > ?"
                + " window W1, W2 order by BO1, BO2, result, AO1, AO2 limit ? Z1 Z2";
        assertThat(query.toSql().text()).isEqualTo(text);
        var with = query.forUseInQueryAs("w");
        assertThat(OFFLINE.selectFrom(with)
                        .select(with.row())
                        .customizeQuery(points -> points.beforeQuery(rawFragment("TOP")))
                        .toSql()
                        .text())
                .isEqualTo("TOP with w as BW1 BW2 (" + text + ") AW1 AW2 select w.result as result from w");
    }

    @Test
    void plainTextAndTextWithPartsKeepTheirOrder() {
        Sql sql = OFFLINE.deleteFrom(ITEM)
                .where(ITEM.id.eq(2))
                .customizeQuery(query -> query.beforeQuery(rawFragment("a"))
                        .beforeQuery(rawFragment("b {0}", param(1)))
                        .beforeQuery(rawFragment("c"))
                        .afterQuery(rawFragment("x"))
                        .afterQuery(rawFragment("y {0}", param(3)))
                        .afterQuery(rawFragment("z")))
                .toSql();
        assertThat(sql).isEqualTo(new Sql("a b ? c delete from item where item.id = ? x y ? z", List.of(1, 2, 3)));
    }

    @OnEveryEngine
    void windowsAndOrderItemsRun(QueryConnection db) {
        NumberExpr<Long> rank = fragmentWithType(BIGINT).sql("row_number() over w");
        assertThat(db.selectFrom(CUSTOMER)
                        .where(CUSTOMER.id.lt(14))
                        .select(rank)
                        .customizeQuery(query -> query.customWindow(rawFragment("w as (order by {0})", CUSTOMER.id))
                                .beforeOrderByItems(rawFragment("{0} desc", CUSTOMER.company().id))
                                .afterOrderByItems(rawFragment("{0} * {1}", CUSTOMER.id, param(-1))))
                        .executeSelectMany())
                .containsExactly(4L, 3L, 2L, 1L);
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.SQLITE})
    void aWithQueryCanBeMaterialized(QueryConnection db) {
        var names = subSelectFrom(USER)
                .select(USER.name)
                .customizeQuery(query -> query.beforeWithQuery(rawFragment("materialized")))
                .forUseInQueryAs("names");
        assertThat(db.selectFrom(names).select(names.row()).orderBy("result").executeSelectMany())
                .containsExactly("Ann", "Bob", "Cy");
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aTableInScopeIsWrittenAsItsAlias(QueryConnection db) {
        var u = USER.as("u");
        assertThat(db.selectFrom(u)
                        .where(u.id.eq(1))
                        .select(u.profile().age)
                        .customizeQuery(query -> query.afterQuery(rawFragment("for update of {0}", u)))
                        .executeSelectOne())
                .isEqualTo(30);
    }

    @OnEveryEngine
    void theHooksOfWritesRun(Database database) {
        QueryConnection db = items(database);
        RawFragment hint = rawFragment("/* some hints */");
        RawFragment note = rawFragment("-- it's a note");
        db.insertInto(ITEM)
                .set(ITEM.id, 1)
                .customizeQuery(query ->
                        query.beforeQuery(note).afterInsertKeyword(hint).afterQuery(note))
                .executeInsert();
        db.insertInto(ITEM).set(ITEM.id, 2).executeInsert();
        db.update(ITEM)
                .set(ITEM.a, 7)
                .allowingNoWhere()
                .customizeQuery(query ->
                        query.afterUpdateKeyword(note).afterQuery(rawFragment("where {0} = {1}", ITEM.id, param(2))))
                .executeUpdate();
        assertThat(database.rows("select id, a from item order by id")).containsExactly("1 null", "2 7");
        assertThat(db.deleteFrom(ITEM)
                        .where(ITEM.id.eq(1))
                        .customizeQuery(query -> query.beforeQuery(hint).afterDeleteKeyword(note))
                        .executeDelete())
                .isEqualTo(1);
    }

    private static <T extends Table<T>> T idsAbove(T source, int id) {
        return source.customize(
                (table, alias) -> rawFragment("(select * from {0} where id > {1}) {2}", table, param(id), alias));
    }

    @OnEveryEngine
    void aCustomizedTableCanBeAliasedJoinedOrAPath(QueryConnection db) {
        for (int id : List.of(1, 2)) {
            var late = idsAbove(POST.as("late"), id);
            assertThat(db.selectFrom(USER)
                            .innerJoin(late)
                            .on(late.userId.eq(USER.id))
                            .where(USER.id.eq(1))
                            .select(min(late.id))
                            .executeSelectOne())
                    .isEqualTo(id + 1);
        }
        var company = idsAbove(CUSTOMER.company(), 1);
        assertThat(db.selectFrom(CUSTOMER)
                        .where(CUSTOMER.id.in(List.of(11, 12)))
                        .select(company.name)
                        .orderBy(CUSTOMER.id.asc())
                        .executeSelectMany())
                .containsExactly(null, "Acorn");
    }

    @Test
    void aCustomizationIsNeverQuietlyLost() {
        var hinted = USER.customize((table, alias) -> rawFragment("only {0}", table));
        assertThat(OFFLINE.update(hinted)
                        .set(hinted.name, "x")
                        .allowingNoWhere()
                        .toSql()
                        .text())
                .isEqualTo("update only \"user\" set name = ?");
        assertRefused(OFFLINE.selectFrom(USER).select(hinted.name)::toSql, "alias");
        assertRefused(OFFLINE.selectFrom(hinted.as("u")).select(countAll())::toSql, "leaves out the alias");
        assertRefused(() -> idsAbove(hinted, 1), "already customized");
    }
}
