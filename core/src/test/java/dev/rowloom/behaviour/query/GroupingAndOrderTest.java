package dev.rowloom.behaviour.query;

import static dev.rowloom.Dsl.aggregateFragmentWithType;
import static dev.rowloom.Dsl.average;
import static dev.rowloom.Dsl.count;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.countDistinct;
import static dev.rowloom.Dsl.exists;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.min;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.tour.Tables.COMPANY;
import static dev.rowloom.tour.Tables.CUSTOMER;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowCountException;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class GroupingAndOrderTest {

    record Count<K>(K key, long count) {}

    private static QueryConnection colours(Database database) {
        return items(
                database,
                "1, 'red', 11, 1",
                "2, 'red', 15, 1",
                "3, 'blue', 27, null",
                "4, null, 2000000000, 2",
                "5, null, 2000000000, 2");
    }

    @OnEveryEngine
    void aggregates(Database database) {
        var all = fields().with("rows", countAll())
                .with("names", count(ITEM.name))
                .with("kinds", countDistinct(ITEM.name))
                .with("sum", sum(ITEM.a))
                .with("longs", sum(ITEM.b.asLong()))
                .with("doubles", sum(ITEM.b.asDouble()))
                .with("halves", sum(ITEM.b.divide(4)))
                .with("mean", average(ITEM.b))
                .with("min", min(ITEM.name))
                .with("max", max(ITEM.a));
        Select<Map<String, Object>> totals = colours(database).selectFrom(ITEM).select(all);
        assertThat(totals.executeSelectOne().values())
                .containsExactly(
                        5L,
                        3L,
                        2L,
                        4_000_000_053L,
                        6L,
                        6.0,
                        new BigDecimal("1.5"),
                        new BigDecimal("1.5"),
                        "blue",
                        2_000_000_000);
        assertThat(totals.where(ITEM.id.lt(0)).executeSelectOne().values())
                .containsExactly(0L, 0L, 0L, null, null, null, null, null, null, null);
        BigDecimal third = database.db()
                .selectFrom(ITEM)
                .where(ITEM.id.le(3))
                .select(average(ITEM.a))
                .executeSelectOne();
        assertThat(third.round(new MathContext(15))).isEqualTo(new BigDecimal("17.6666666666667"));
    }

    @OnEveryEngine
    void groupsAndFiltersGroups(Database database) {
        Select<Count<String>> groups = colours(database)
                .selectFrom(ITEM)
                .groupBy(ITEM.name)
                .select(row(ITEM.name, sum(ITEM.id)).to(Count<String>::new))
                .orderBy(ITEM.name.asc().nullsLast());
        assertThat(groups.executeSelectMany())
                .containsExactly(new Count<>("blue", 3), new Count<>("red", 3), new Count<>(null, 9));
        assertThat(groups.having(countAll().gt(1L))
                        .having(ITEM.name.isNotNull())
                        .executeSelectMany())
                .containsExactly(new Count<>("red", 3));
    }

    @OnEveryEngine
    void aComputedKeyWorksInEveryClause(Database database) {
        QueryConnection db = colours(database);
        var upper = ITEM.name.toUpperCase();
        assertThat(db.selectFrom(ITEM)
                        .groupBy(upper)
                        .having(upper.startsWith("R"))
                        .select(row(upper.concat("!"), countAll()).to(Count<String>::new))
                        .executeSelectMany())
                .containsExactly(new Count<>("RED!", 2));
        assertThat(db.selectFrom(ITEM)
                        .groupBy(ITEM.id.modulo(2))
                        .select(row(ITEM.id.modulo(2), sum(ITEM.id)).to(Count<Integer>::new))
                        .orderBy(ITEM.id.modulo(2).desc().nullsFirst())
                        .executeSelectMany())
                .containsExactly(new Count<>(1, 9), new Count<>(0, 6));
        assertThat(db.selectFrom(ITEM).groupBy(param(2)).select(countAll()).executeSelectMany())
                .containsExactly(5L);
    }

    @OnEveryEngine
    void groupingByAPrimaryKeyAllowsItsColumnsAndItsRelations(QueryConnection db) {
        var customers = COMPANY.customers().table();
        var label = COMPANY.name.concat(COMPANY.parent().name.valueWhenNull("-"));
        assertThat(db.selectFrom(COMPANY)
                        .leftJoin(customers)
                        .groupBy(COMPANY.id)
                        .select(row(label, count(customers.id)).to(Count<String>::new))
                        .orderBy("count")
                        .orderBy(COMPANY.name.asc())
                        .executeSelectMany())
                .containsExactly(
                        new Count<>("BoltAcorn", 0),
                        new Count<>("AcornACME", 1),
                        new Count<>("ZenithBolt", 2),
                        new Count<>("ACME-", 3));
    }

    record Bio(String bio) {}

    @OnEveryEngine
    void theHiddenTestForAMatchSplitsNoGroupAndNoDistinctRow(QueryConnection db) {
        var profile = USER.profile();
        From posts = db.selectFrom(USER).leftJoin(USER.posts().table()).where(USER.id.ne(2));
        assertThat(posts.select(profile.into(Bio.class).toOptional()).distinct().executeSelectMany())
                .containsExactlyInAnyOrder(Optional.of(new Bio(null)), Optional.empty());
        assertThat(posts.groupBy(USER.id)
                        .select(row(profile.into(Bio.class), countAll()).to(Count<Bio>::new))
                        .orderBy(USER.id.asc())
                        .executeSelectMany())
                .containsExactly(new Count<>(new Bio(null), 3), new Count<>(null, 1));
    }

    @Test
    void whatHasNoOneValueIsRefused() {
        From items = OFFLINE.selectFrom(ITEM);
        assertRefused(items.groupBy(ITEM.name).select(ITEM.a)::toSql, "item.a", "neither grouped nor aggregated");
        assertRefused(items.select(row(ITEM.a, countAll()).to(Count<Integer>::new))::toSql, "item.a");
        assertRefused(items.groupBy(ITEM.name).select(ITEM.name).orderBy(ITEM.a.asc())::toSql, "item.a");
        assertRefused(items.groupBy(ITEM.a.modulo(2)).select(ITEM.a.modulo(3))::toSql, "item.a");
        assertRefused(
                items.groupBy(ITEM.name).select(fragmentWithType(INT).sql("abs({0})", ITEM.a))::toSql,
                "item.a",
                "aggregateFragmentWithType");
        assertRefused(
                items.groupBy(ITEM.a.add(1))
                        .select(aggregateFragmentWithType(BIGINT).sql("count({0}.b)", ITEM))::toSql,
                "whole table item");
        assertRefused(items.select(max(countAll()))::toSql, "cannot hold another");
        assertRefused(items.select(param(1)).orderBy(countAll().asc())::toSql, "no groups");
        assertRefused(items.where(countAll().gt(1L)).select(ITEM.a)::toSql, "aggregate", "having");
        assertRefused(items.select(ITEM.name).distinct().orderBy(ITEM.a.asc())::toSql, "distinct", "ordered");
    }

    @OnEveryEngine
    void placesNulls(Database database) {
        Select<Integer> ids = items(database, "1, null, 5, null", "2, null, null, null", "3, null, 9, null")
                .selectFrom(ITEM)
                .select(ITEM.id);
        assertThat(ids.orderBy(ITEM.a.asc().nullsFirst()).executeSelectMany()).containsExactly(2, 1, 3);
        assertThat(ids.orderBy(ITEM.a.desc().nullsLast()).executeSelectMany()).containsExactly(3, 1, 2);
        assertThat(ids.orderBy(ITEM.a.asc().nullsLast()).executeSelectMany()).containsExactly(1, 3, 2);
        assertThat(ids.orderBy(ITEM.a.desc().nullsFirst()).executeSelectMany()).containsExactly(2, 3, 1);
        assertThat(ids.orderBy(param(1).asc(), ITEM.id.desc()).executeSelectMany())
                .containsExactly(3, 2, 1);
    }

    @OnEveryEngine
    void distinctRowsCanBeOrderedByWhatFollowsFromThem(Database database) {
        QueryConnection db =
                items(database, "1, 'b', 1, 1", "2, 'C', 1, 1", "3, 'b', 2, 1", "4, null, 2, 1", "5, 'A', 3, 1");
        assertThat(db.selectFrom(ITEM)
                        .select(ITEM.name)
                        .distinct()
                        .orderBy(ITEM.name.asc().insensitive().nullsLast())
                        .executeSelectMany())
                .containsExactly("A", "b", "C", null);
        assertThat(db.selectFrom(ITEM)
                        .select(ITEM.a.add(10))
                        .distinct()
                        .orderBy(ITEM.a.add(10).desc())
                        .executeSelectMany())
                .containsExactly(13, 12, 11);
    }

    @OnEveryEngine
    void limitsAndSkips(Database database) {
        Select<Integer> ids = colours(database).selectFrom(ITEM).select(ITEM.id).orderBy("result");
        assertThat(ids.limit(2).executeSelectMany()).containsExactly(1, 2);
        assertThat(ids.offset(3).executeSelectMany()).containsExactly(4, 5);
        assertThat(ids.offset(1).limit(2).executeSelectMany()).containsExactly(2, 3);
        assertThat(ids.limit(0).executeSelectMany()).isEmpty();
        assertThat(ids.limit(Long.MAX_VALUE).offset(4).executeSelectMany()).containsExactly(5);
        assertRefused(() -> ids.limit(-1), "limit", "-1");
    }

    @OnEveryEngine
    void oneAndNoneOrOneCountTheRows(Database database) {
        Select<String> names =
                colours(database).selectFrom(ITEM).select(ITEM.name).named("names");
        assertThat(names.where(ITEM.id.eq(1)).executeSelectNoneOrOne()).contains("red");
        assertThat(names.where(ITEM.id.eq(0)).executeSelectNoneOrOne()).isEmpty();
        assertThat(names.where(ITEM.id.eq(4)).executeSelectNoneOrOne()).isEmpty();
        assertThatThrownBy(names::executeSelectOne)
                .isInstanceOf(RowCountException.class)
                .hasMessageContainingAll("names", "more than one");
        assertThatThrownBy(names::executeSelectNoneOrOne).isInstanceOf(RowCountException.class);
        assertThatThrownBy(names.where(ITEM.id.eq(0))::executeSelectOne)
                .isInstanceOf(RowCountException.class)
                .hasMessageContaining("no row");
    }

    @OnEveryEngine
    void havingFindsAKeyThatIsNotSelectedAndSharesItsName(QueryConnection db) {
        Select<Integer> customers =
                db.selectFrom(CUSTOMER).groupBy(CUSTOMER.id).select(CUSTOMER.id).orderBy("result");
        assertThat(customers.having(CUSTOMER.company().id.gt(2)).executeSelectMany())
                .containsExactly(13, 14);
        assertThat(customers
                        .having(exists(subSelectFrom(USER)
                                .where(USER.id.eq(CUSTOMER.company().id).and(USER.id.gt(1)))
                                .select(USER.id)))
                        .executeSelectMany())
                .containsExactly(12);
    }

    @OnEveryEngine
    void jsonThatTheKeysDetermineCanBeSelected(QueryConnection db) {
        assertThat(db.selectFrom(USER)
                        .where(USER.id.eq(1))
                        .leftJoin(USER.posts().table())
                        .groupBy(USER.id, USER.name.concat("x"))
                        .select(row(USER.data.map(json -> json.replace(" ", "")), countAll())
                                .to(Count<String>::new))
                        .executeSelectOne())
                .isEqualTo(new Count<>("{\"key\":1}", 3));
    }

    @OnEveryEngine
    void aBoundValueIsNeverTakenForAKeyOrAPosition(QueryConnection db) {
        assertThat(db.selectFrom(USER)
                        .groupBy(param(2L), USER.id)
                        .select(USER.id)
                        .orderBy(fragmentWithType(INT).sql("{0}", param(1)).asc(), USER.id.desc())
                        .limit(2)
                        .executeSelectMany())
                .containsExactly(3, 2);
        var parity = USER.id.modulo(2);
        assertThat(db.selectFrom(USER)
                        .select(parity)
                        .where(parity.in(
                                subSelectFrom(USER).groupBy(USER.id.modulo(2)).select(parity)))
                        .executeSelectMany())
                .hasSize(3);
    }

    @OnEveryEngine
    void anAggregateInAnEmptyInStillGivesOneRow(QueryConnection db) {
        assertThat(db.selectFrom(USER).select(countAll().in(List.of())).executeSelectMany())
                .containsExactly(false);
    }
}
