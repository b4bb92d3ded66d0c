package dev.rowloom.behaviour.expression;

import static dev.rowloom.Dsl.averageDistinct;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.countDistinct;
import static dev.rowloom.Dsl.function;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.min;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.stringConcat;
import static dev.rowloom.Dsl.stringConcatDistinct;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.Dsl.sumDistinct;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Thing.THING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Thing;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Filtered and distinct aggregates, and the aggregate of texts. */
class AggregateTest {

    private static QueryConnection filled(Database database) {
        return items(
                database, "1, 'b', 1, 10", "2, 'a,!c', 1, 10", "3, 'b', 1, 25", "4, null, 2, null", "5, '', 1, null");
    }

    private static <T> T one(QueryConnection db, Expr<T> aggregate) {
        return db.selectFrom(ITEM)
                .select(aggregate.toOptional())
                .executeSelectOne()
                .orElse(null);
    }

    @OnEveryEngine
    void aFilterLimitsTheRowsOfOneAggregate(Database database) {
        QueryConnection db = filled(database);
        assertThat(one(db, countAll().filter(ITEM.b.gt(5)).add(countAll()))).isEqualTo(8);
        assertThat(one(db, countAll().filter(ITEM.b.gt(5)).filter(ITEM.id.gt(1))))
                .isEqualTo(2);
        assertThat(one(db, sum(ITEM.b).filter(ITEM.id.gtIfValue(null)))).isEqualTo(45);
        assertThat(one(db, sum(ITEM.b).filter(ITEM.id.gt(9)))).isNull();
        assertThat(one(db, min(ITEM.name).filter(ITEM.b.eq(25)))).isEqualTo("b");
        assertThat(one(db, countDistinct(ITEM.b).filter(ITEM.id.lt(3)))).isEqualTo(1);
        assertThat(db.selectFrom(ITEM)
                        .groupBy(ITEM.a)
                        .having(countAll().filter(ITEM.b.isNotNull()).eq(0L))
                        .select(ITEM.a)
                        .executeSelectMany())
                .containsExactly(2);
    }

    @OnEveryEngine
    void aDistinctAggregateTakesEachValueOnce(Database database) {
        QueryConnection db = filled(database);
        assertThat(one(db, sumDistinct(ITEM.b))).isEqualTo(35);
        assertThat(one(db, sumDistinct(ITEM.b.asDouble()))).isEqualTo(35.0);
        assertThat(one(db, averageDistinct(ITEM.b))).isEqualTo(new BigDecimal("17.5"));
        assertThat(one(
                        db,
                        averageDistinct(ITEM.id)
                                .filter(ITEM.id.in(List.of(1, 2, 4)))
                                .round(12)))
                .isEqualTo(new BigDecimal("2.333333333333"));
    }

    @OnEveryEngine
    void textsAreJoinedInOrderWithoutNulls(Database database) {
        QueryConnection db = filled(database);
        assertThat(one(db, stringConcat(ITEM.name, "; "))).isEqualTo("; a,!c; b; b");
        assertThat(one(db, stringConcat(ITEM.name, "😀'", ITEM.id.desc()))).isEqualTo("😀'b😀'a,!c😀'b");
        assertThat(one(db, stringConcat(ITEM.id.asString(), "", ITEM.b.asc().nullsLast(), ITEM.id.desc())))
                .isEqualTo("21354");
        assertThat(one(db, stringConcat(param("x"), "-"))).isEqualTo("x-x-x-x-x");
        assertThat(one(db, stringConcatDistinct(ITEM.name, ",!e"))).isEqualTo(",!ea,!c,!eb");
        assertThat(one(db, stringConcatDistinct(ITEM.name.concat("."), " ").filter(ITEM.id.lt(5))))
                .isEqualTo("a,!c. b.");
        assertThat(one(db, stringConcat(ITEM.name, ",").filter(ITEM.id.eq(4)))).isNull();
        assertThat(one(db, stringConcat(ITEM.name, ",").filter(ITEM.id.eq(5)))).isEmpty();
    }

    @OnEveryEngine
    void aLongResultIsWhole(Database database) {
        QueryConnection db = filled(database);
        TextExpr wide = ITEM.id.asString().padRight(100_000, "é");
        String expected = IntStream.rangeClosed(1, 5)
                .mapToObj(id -> id + "é".repeat(99_999))
                .collect(Collectors.joining(","));
        assertThat(expected.equals(one(db, stringConcat(wide, ",", ITEM.id.asc()))))
                .isTrue();
        assertThat(expected.equals(one(db, stringConcatDistinct(wide, ",")))).isTrue();

        NumberExpr<Integer> length = subSelectFrom(ITEM.as("part"))
                .select(stringConcat(ITEM.as("part").id.asString().padRight(100_000, "x"), ",")
                        .length())
                .asValue(INT);
        assertThat(db.selectFrom(ITEM)
                        .select(length)
                        .limit(1)
                        .customizeQuery(query -> query.beforeQuery(rawFragment("/* first */"))
                                .afterSelectKeyword(rawFragment("/*+ NO_BKA() */")))
                        .executeSelectOne())
                .isEqualTo(expected.length());
    }

    @OnEveryEngine
    void longTextsThatDifferOnlyAtTheirEndsStayApart(Database database) {
        QueryConnection db = filled(database);
        for (int length : List.of(2_000, 70_000)) {
            TextExpr wide = ITEM.id.modulo(3).asString().padLeft(length, "x");
            assertThat(one(db, stringConcatDistinct(wide, ",").replace("x", "")))
                    .isEqualTo("0,1,2");
            assertThat(one(db, stringConcat(wide, ",").replace("x", ""))).isEqualTo("0,1,1,2,2");
        }
    }

    @OnEveryEngine({Dialect.MARIADB, Dialect.MYSQL})
    void aTimeoutHoldsWhileTextsAreJoined(Database database) {
        filled(database);
        QueryConnection db =
                database.builder().queryTimeout(Duration.ofSeconds(1)).build();
        assertThat(one(
                        db,
                        stringConcat(ITEM.id.asString().padRight(100_000, "x"), "")
                                .length()))
                .isEqualTo(500_000);
        Select<String> slow =
                db.selectFrom(ITEM).where(function("sleep", INT, ITEM.a).eq(0)).select(stringConcat(ITEM.name, ","));
        assertThatThrownBy(slow::executeSelectMany).isInstanceOf(DatabaseException.class);
    }

    @OnEveryEngine
    void aResultPastTheServersUsualLimitIsWhole(Database database) {
        QueryConnection db = filled(database);
        TextExpr wide = ITEM.id.asString().padRight(300_000, "é");
        for (TextExpr joined : List.of(stringConcat(wide, ""), stringConcatDistinct(wide, ""))) {
            assertThat(one(db, joined)).hasSize(1_500_000);
        }
    }

    @OnEveryEngine
    void aRelationJoinsItsTexts(Database database) {
        Thing.World world = Thing.World.create(database, new Random(3), 20);
        TextExpr owned = THING.owned(Thing.Key.SINGLE)
                .aggregate(thing -> stringConcat(thing.id.asString(), "/", thing.id.desc()));
        assertThat(database.db()
                        .selectFrom(THING)
                        .select(owned.valueWhenNull(""))
                        .orderBy(THING.id.asc())
                        .executeSelectMany())
                .isEqualTo(world.things().stream()
                        .map(owner -> world.ownedBy(owner).stream()
                                .map(Thing.Row::id)
                                .sorted(Comparator.reverseOrder())
                                .map(String::valueOf)
                                .collect(Collectors.joining("/")))
                        .toList());

        database.table("item", "id integer primary key, name text, a integer, b integer", "1, null, null, null");
        database.db()
                .update(ITEM)
                .set(
                        ITEM.name,
                        subSelectFrom(THING)
                                .select(stringConcat(THING.id.asString().padLeft(100, "0"), ""))
                                .asValue())
                .allowingNoWhere()
                .executeUpdate();
        assertThat(one(database.db(), max(ITEM.name))).hasSize(2000);
    }

    @Test
    void aFilterNeedsAnAggregate() {
        assertRefused(() -> ITEM.a.filter(ITEM.b.gt(1)), "filter(..)", "aggregate itself");
        record Total(long value) {}
        assertRefused(
                () -> OFFLINE.selectFrom(ITEM)
                        .groupBy(ITEM.a)
                        .select(row(sum(ITEM.id).filter(ITEM.id.gt(1))).to(Total::new))
                        .toSql(),
                "asRequired");
    }
}
