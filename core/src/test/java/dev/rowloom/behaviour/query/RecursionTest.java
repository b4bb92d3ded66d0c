package dev.rowloom.behaviour.query;

import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.three;
import static dev.rowloom.testing.Shown.two;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Recursive queries. An item's parent is its column a. */
class RecursionTest {

    private static QueryConnection tree(Database database) {
        return items(
                database,
                "1, 'root', null, null",
                "2, 'left', 1, null",
                "3, 'right', 1, null",
                "4, 'a leaf with a long name', 2, null",
                "5, 'p', 6, null",
                "6, 'q', 5, null");
    }

    private static Select<Integer> below(From start) {
        return start.select(ITEM.id)
                .recursiveUnionAll(found -> subSelectFrom(ITEM)
                        .innerJoin(found)
                        .on(ITEM.a.eq(found.get(ITEM.id)))
                        .select(ITEM.id));
    }

    @OnEveryEngine
    void itCountsToFiveThousand(Database database) {
        QueryConnection db = tree(database);
        NumberExpr<Integer> one = param(1);
        Select<Integer> numbers = db.selectFrom(ITEM)
                .where(ITEM.id.eq(1))
                .select(one)
                .recursiveUnionAll(found -> subSelectFrom(found)
                        .where(found.get(one).lt(5_000))
                        .select(found.get(one).add(1)));
        assertThat(numbers.orderBy(one.asc()).executeSelectMany())
                .isEqualTo(IntStream.rangeClosed(1, 5_000).boxed().toList());
        try (Stream<Integer> streamed = numbers.executeSelectStream()) {
            assertThat(streamed.count()).isEqualTo(5_000);
        }
    }

    @OnEveryEngine
    void valuesThatGrowAreNeverCut(Database database) {
        QueryConnection db = tree(database);
        NumberExpr<Long> size = param(1L);
        TextExpr path = param("");
        NumberExpr<BigDecimal> share = param(BigDecimal.ONE);
        var walk = db.selectFrom(ITEM)
                .where(ITEM.id.eq(1))
                .select(two(ITEM.id, three(path, size, share)))
                .recursiveUnionAll(found -> subSelectFrom(found)
                        .innerJoin(ITEM)
                        .on(ITEM.a.eq(found.get(ITEM.id)))
                        .select(two(
                                ITEM.id,
                                three(
                                        found.get(path).concat("/").concat(ITEM.name.asRequired()),
                                        found.get(size).multiply(100_000L),
                                        found.get(share).multiply(new BigDecimal("0.25"))))));
        var deepest = walk.where(ITEM.id.eq(4)).executeSelectOne().b();
        assertThat(deepest.a()).isEqualTo("/left/a leaf with a long name");
        assertThat(deepest.b()).isEqualTo(10_000_000_000L);
        assertThat(deepest.c()).isEqualByComparingTo("0.0625");
    }

    @OnEveryEngine
    void itFollowsItsValuesFromRunToRunAlsoAsAPart(Database database) {
        QueryConnection db = tree(database);
        db.transaction(() -> {
            for (int round = 0; round < 2; round++) {
                assertThat(below(db.selectFrom(ITEM).where(ITEM.id.eq(1))).executeSelectMany())
                        .containsExactlyInAnyOrder(1, 2, 3, 4);
                assertThat(below(db.selectFrom(ITEM).where(ITEM.id.eq(2))).executeSelectMany())
                        .containsExactlyInAnyOrder(2, 4);
                assertThat(Item.ids(db, ITEM.id.in(below(subSelectFrom(ITEM).where(ITEM.id.eq(2))))))
                        .containsExactly(2, 4);
                assertThat(Item.ids(db, ITEM.id.in(below(subSelectFrom(ITEM).where(ITEM.id.eq(3))))))
                        .containsExactly(3);
                for (int start : List.of(1, 3)) {
                    Derived<Integer> table =
                            below(subSelectFrom(ITEM).where(ITEM.id.eq(start))).asTable("subtree");
                    assertThat(db.selectFrom(table)
                                    .select(max(table.get(ITEM.id)))
                                    .executeSelectOne())
                            .isEqualTo(start == 1 ? 4 : 3);
                    assertThat(below(db.selectFrom(ITEM).where(ITEM.id.eq(start)))
                                    .limit(1)
                                    .executeSelectPage()
                                    .count())
                            .isEqualTo(start == 1 ? 4 : 1);
                }
            }
        });
        Select<Integer> two = below(db.selectFrom(ITEM).where(ITEM.id.eq(2)))
                .unionAll(below(db.selectFrom(ITEM).where(ITEM.id.eq(3))));
        assertThat(two.executeSelectMany()).containsExactlyInAnyOrder(2, 4, 3);
    }

    @OnEveryEngine
    void theRowsSoFarKeepTheirTypes(Database database) {
        TimeExpr<Instant> day = param(Instant.parse("2030-01-31T10:00:00Z"));
        NumberExpr<BigDecimal> sum = param(new BigDecimal("100"));
        var growth = tree(database)
                .selectFrom(ITEM)
                .where(ITEM.id.eq(1))
                .select(two(day, sum))
                .recursiveUnionAll(found -> subSelectFrom(found)
                        .where(found.get(day).lt(Instant.parse("2030-02-02T00:00:00Z")))
                        .select(two(
                                found.get(day).plus(1, java.time.temporal.ChronoUnit.DAYS),
                                found.get(sum).multiply(new BigDecimal("1.013")).round(2))));
        assertRows(
                growth.orderBy(day.asc()),
                "(2030-01-31T10:00:00Z, 100.00)",
                "(2030-02-01T10:00:00Z, 101.30)",
                "(2030-02-02T10:00:00Z, 102.62)");
    }

    @OnEveryEngine
    void aWriteCanUseIt(Database database) {
        QueryConnection db = tree(database);
        db.transaction(() -> {
            assertThat(db.update(ITEM)
                            .set(ITEM.b, 7)
                            .where(ITEM.id.in(below(subSelectFrom(ITEM).where(ITEM.id.eq(3)))))
                            .executeUpdate())
                    .isEqualTo(1);
            assertThat(db.update(ITEM)
                            .set(ITEM.b, 7)
                            .where(ITEM.id.in(below(subSelectFrom(ITEM).where(ITEM.id.eq(2)))))
                            .executeUpdate())
                    .isEqualTo(2);
        });
        assertThat(db.deleteFrom(ITEM)
                        .where(ITEM.id.in(below(subSelectFrom(ITEM).where(ITEM.id.eq(2)))))
                        .executeDelete())
                .isEqualTo(2);
        assertThat(database.rows("select id, b from item order by id"))
                .containsExactly("1 null", "3 7", "5 null", "6 null");
    }

    @OnEveryEngine
    void aStepCanUsePathsAndTheResultIsOrdered(Database database) {
        QueryConnection db = tree(database);
        var view = two(ITEM.id, ITEM.next().name);
        assertRows(
                db.selectFrom(ITEM)
                        .where(ITEM.id.eq(1))
                        .select(view)
                        .recursiveUnionAll(found -> subSelectFrom(ITEM)
                                .innerJoin(found)
                                .on(ITEM.a.eq(found.get(ITEM.id)))
                                .select(view))
                        .orderBy(ITEM.id.desc()),
                "(4, left)",
                "(3, root)",
                "(2, root)",
                "(1, null)");
    }

    @OnEveryEngine
    void recursiveUnionEndsOnACycle(Database database) {
        Select<Integer> cycle = tree(database)
                .selectFrom(ITEM)
                .where(ITEM.id.eq(5))
                .select(ITEM.id)
                .recursiveUnion(found -> subSelectFrom(ITEM)
                        .innerJoin(found)
                        .on(ITEM.a.eq(found.get(ITEM.id)))
                        .select(ITEM.id));
        if (database.dialect() == Dialect.H2) {
            assertRefused(cycle::executeSelectMany, "H2 cannot run recursiveUnion");
        } else {
            assertThat(cycle.executeSelectMany()).containsExactlyInAnyOrder(5, 6);
        }
    }

    @Test
    void aStepThatNotEveryEngineTakesIsRefused() {
        Select<Integer> start = OFFLINE.selectFrom(ITEM).select(ITEM.id);
        List<Function<Derived<Integer>, Select<Integer>>> steps = List.of(
                found -> subSelectFrom(ITEM).select(ITEM.id),
                found -> subSelectFrom(found).select(max(found.get(ITEM.id))),
                found -> subSelectFrom(found).select(found.get(ITEM.id)).limit(1),
                found -> subSelectFrom(found).select(found.get(ITEM.id)).distinct(),
                found -> subSelectFrom(found).crossJoin(found.as("again")).select(found.get(ITEM.id)),
                found -> subSelectFrom(ITEM)
                        .leftJoin(found)
                        .on(ITEM.a.eq(found.get(ITEM.id)))
                        .select(ITEM.id),
                found -> subSelectFrom(found)
                        .where(found.get(ITEM.id).in(subSelectFrom(found).select(found.get(ITEM.id))))
                        .select(found.get(ITEM.id)));
        steps.forEach(step -> assertRefused(() -> start.recursiveUnionAll(step).toSql(), "exactly once"));
    }
}
