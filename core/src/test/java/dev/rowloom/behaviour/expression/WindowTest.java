package dev.rowloom.behaviour.expression;

import static dev.rowloom.Dsl.average;
import static dev.rowloom.Dsl.count;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.cumeDist;
import static dev.rowloom.Dsl.denseRank;
import static dev.rowloom.Dsl.firstValue;
import static dev.rowloom.Dsl.lag;
import static dev.rowloom.Dsl.lastValue;
import static dev.rowloom.Dsl.lead;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.ntile;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.percentRank;
import static dev.rowloom.Dsl.rank;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.rowNumber;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.Dsl.window;
import static dev.rowloom.expr.WindowSpec.CURRENT_ROW;
import static dev.rowloom.expr.WindowSpec.UNBOUNDED_FOLLOWING;
import static dev.rowloom.expr.WindowSpec.UNBOUNDED_PRECEDING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Thing.THING;
import static java.time.temporal.ChronoUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.expr.WindowSpec;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Thing;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The values of window functions, compared with a model in Java. */
class WindowTest {

    private static final WindowSpec BY_OWNER = window().partitionBy(THING.owner);

    static Thing.World world(Database database) {
        Thing.World.create(database, new Random(5), 24);
        database.execute("update thing set owner_id = owner_id % 3 + 1, v = v * v");
        record Stored(int id, Integer owner, Integer v) {}
        return new Thing.World(
                database.db()
                        .selectFrom(THING)
                        .select(THING.into(Stored.class).map(row -> new Thing.Row(row.id(), row.owner(), row.v())))
                        .orderBy(THING.id.asc())
                        .executeSelectMany(),
                List.of());
    }

    private static <T> List<T> read(Database database, Expr<T> value) {
        return database
                .db()
                .selectFrom(THING)
                .select(value.toOptional())
                .orderBy(THING.id.asc())
                .executeSelectMany()
                .stream()
                .map(each -> each.orElse(null))
                .toList();
    }

    /** Applies a function to each row and the rows of its owner, in the order of their ids. */
    private static <T> List<T> model(Thing.World world, BiFunction<Thing.Row, List<Thing.Row>, T> function) {
        return world.things().stream()
                .map(row -> function.apply(
                        row,
                        world.things().stream()
                                .filter(other -> Objects.equals(other.owner(), row.owner()))
                                .toList()))
                .toList();
    }

    private static Long total(Stream<Thing.Row> rows) {
        return rows.map(Thing.Row::v)
                .filter(Objects::nonNull)
                .map(Long::valueOf)
                .reduce(Long::sum)
                .orElse(null);
    }

    /** The sort key with nulls last, far from every value. */
    private static int key(Thing.Row row) {
        return row.v() == null ? 1000 : row.v();
    }

    @OnEveryEngine
    void ranksFollowTheOrderOfEachPartition(Database database) {
        Thing.World world = world(database);
        WindowSpec window = BY_OWNER.orderBy(THING.v.asc().nullsLast()).rowsBetween(-1, 1);
        BiFunction<Thing.Row, List<Thing.Row>, Long> before = (row, rows) ->
                rows.stream().filter(other -> key(other) < key(row)).count();
        assertThat(read(database, rank().over(window).subtract(5L)))
                .isEqualTo(model(world, before.andThen(count -> count - 4)));
        assertThat(read(database, denseRank().over(window)))
                .isEqualTo(model(
                        world,
                        (row, rows) -> rows.stream()
                                .map(WindowTest::key)
                                .filter(key -> key <= key(row))
                                .distinct()
                                .count()));
        assertThat(read(database, percentRank().over(window)))
                .isEqualTo(model(world, (row, rows) -> before.apply(row, rows) / Math.max(1.0, rows.size() - 1)));
        assertThat(read(database, cumeDist().over(window)))
                .isEqualTo(model(
                        world,
                        (row, rows) -> rows.stream()
                                        .filter(other -> key(other) <= key(row))
                                        .count()
                                / (double) rows.size()));
        assertThat(read(database, ntile(2).over(BY_OWNER.orderBy(THING.id.asc()))))
                .isEqualTo(model(world, (row, rows) -> rows.indexOf(row) < (rows.size() + 1) / 2 ? 1 : 2));
        assertThat(read(database, rowNumber().over(window())))
                .doesNotHaveDuplicates()
                .contains(1L, 24L);
    }

    @OnEveryEngine
    void aRowSeesItsNeighbours(Database database) {
        Thing.World world = world(database);
        WindowSpec window = BY_OWNER.orderBy(THING.id.asc());
        BiFunction<List<Thing.Row>, Integer, Integer> idAt = (rows, index) -> index < 0 || index >= rows.size()
                ? null
                : (Integer) rows.get(index).id();
        assertThat(read(database, lag(THING.id).over(window)))
                .isEqualTo(model(world, (row, rows) -> idAt.apply(rows, rows.indexOf(row) - 1)));
        assertThat(read(database, lead(THING.id, 2).over(window)))
                .isEqualTo(model(world, (row, rows) -> idAt.apply(rows, rows.indexOf(row) + 2)));
        assertThat(read(database, firstValue(THING.v).over(window)))
                .isEqualTo(model(world, (row, rows) -> rows.get(0).v()));
        assertThat(read(database, lastValue(THING.id).over(window)))
                .isEqualTo(model(world, (row, rows) -> idAt.apply(rows, rows.size() - 1)));
        assertThat(read(database, firstValue(THING.id).over(window.rowsBetween(1, 2))))
                .isEqualTo(model(world, (row, rows) -> idAt.apply(rows, rows.indexOf(row) + 1)));
        assertThat(read(database, lastValue(THING.id).over(window.rowsBetween(-3, -2))))
                .isEqualTo(model(world, (row, rows) -> idAt.apply(rows, rows.indexOf(row) - 2)));
    }

    @OnEveryEngine
    void anAggregateTakesItsFrameOfRows(Database database) {
        Thing.World world = world(database);
        assertThat(read(database, sum(THING.v).over(BY_OWNER)))
                .isEqualTo(model(world, (row, rows) -> total(rows.stream())));
        assertThat(read(database, countAll().filter(THING.v.gt(1)).over(BY_OWNER)))
                .isEqualTo(model(
                        world,
                        (row, rows) -> rows.stream()
                                .filter(other -> other.v() != null && other.v() > 1)
                                .count()));
        long[][] frames = {{-2, CURRENT_ROW}, {UNBOUNDED_PRECEDING, -1}, {1, 2}, {-3, -2}, {-1, UNBOUNDED_FOLLOWING}};
        for (long[] frame : frames) {
            WindowSpec window = BY_OWNER.orderBy(THING.id.asc()).rowsBetween(frame[0], frame[1]);
            List<List<Thing.Row>> seen = model(
                    world,
                    (row, rows) -> rows.stream()
                            .filter(other -> rows.indexOf(other) - rows.indexOf(row) >= frame[0]
                                    && rows.indexOf(other) - rows.indexOf(row) <= frame[1])
                            .toList());
            assertThat(read(database, sum(THING.v).over(window)))
                    .as(Arrays.toString(frame))
                    .isEqualTo(seen.stream().map(rows -> total(rows.stream())).toList());
            assertThat(read(database, max(THING.id).over(window)))
                    .as(Arrays.toString(frame))
                    .isEqualTo(seen.stream()
                            .map(rows -> rows.stream()
                                    .map(Thing.Row::id)
                                    .reduce(Math::max)
                                    .orElse(null))
                            .toList());
            assertThat(read(database, average(THING.id).over(window).round(8)))
                    .as(Arrays.toString(frame))
                    .isEqualTo(seen.stream()
                            .map(rows -> rows.isEmpty()
                                    ? null
                                    : new BigDecimal(rows.stream()
                                                    .mapToInt(Thing.Row::id)
                                                    .sum())
                                            .divide(new BigDecimal(rows.size()), 8, RoundingMode.HALF_UP))
                            .toList());
        }
    }

    @OnEveryEngine
    void aRangeMeasuresTheSortKey(Database database) {
        Thing.World world = world(database);
        TimeExpr<LocalDate> day = param(LocalDate.of(2024, 2, 27)).plus(THING.v, DAYS);
        for (long[] frame :
                new long[][] {{-3, CURRENT_ROW}, {-1, 5}, {UNBOUNDED_PRECEDING, 1}, {CURRENT_ROW, UNBOUNDED_FOLLOWING}
                }) {
            List<Long> ascending = model(
                    world,
                    (row, rows) -> rows.stream()
                            .filter(other -> key(other) - key(row) >= frame[0] && key(other) - key(row) <= frame[1])
                            .count());
            List<Long> descending = model(
                    world,
                    (row, rows) -> rows.stream()
                            .filter(other -> key(row) - key(other) >= frame[0] && key(row) - key(other) <= frame[1])
                            .count());
            for (Expr<?> key : List.of(THING.v, day)) {
                WindowSpec range = BY_OWNER.rangeBetween(frame[0], frame[1]);
                assertThat(read(
                                database,
                                countAll().over(range.orderBy(key.asc().nullsLast()))))
                        .as(Arrays.toString(frame))
                        .isEqualTo(ascending);
                assertThat(read(
                                database,
                                countAll().over(range.orderBy(key.desc().nullsFirst()))))
                        .as(Arrays.toString(frame))
                        .isEqualTo(descending);
            }
        }
    }

    @OnEveryEngine
    void aWindowCanUseRelations(Database database) {
        Thing.World world = world(database);
        NumberExpr<Long> owned = THING.owned(Thing.Key.SINGLE).count();
        assertThat(read(database, rank().over(window().orderBy(owned.desc()))))
                .isEqualTo(model(
                        world,
                        (row, rows) -> 1
                                + world.things().stream()
                                        .filter(other -> world.ownedBy(other).size()
                                                > world.ownedBy(row).size())
                                        .count()));
        assertThat(read(database, sum(owned).over(window().partitionBy(THING.up().id))))
                .isEqualTo(model(
                        world,
                        (row, rows) -> rows.stream()
                                .mapToLong(other -> world.ownedBy(other).size())
                                .sum()));
    }

    @OnEveryEngine
    void aValueOfAnyTypePassesThroughAWindow(Database database) {
        WindowSpec any = window().orderBy(countAll().asc());
        Map<String, Expr<?>> values = Map.of(
                "date",
                param(LocalDate.of(2024, 2, 29)),
                "instant",
                param(Instant.parse("2031-10-26T00:30:10.000001Z")),
                "time",
                param(LocalTime.of(1, 2, 3, 4000)),
                "flag",
                param(true),
                "uuid",
                param(new UUID(1, 2)),
                "text",
                param("é".repeat(40_000)),
                "real",
                param(0.1),
                "decimal",
                param(new BigDecimal("1.25")));
        QueryConnection db = items(database, "1, null, 1, 1", "2, null, 2, 2");
        values.forEach((name, value) -> {
            Object expected = db.selectFrom(ITEM).select(value).limit(1).executeSelectOne();
            List<?> read = db.selectFrom(ITEM)
                    .groupBy(ITEM.a)
                    .select(lag(value).over(any).toOptional())
                    .executeSelectMany();
            assertThat(Set.copyOf(read).equals(Set.of(Optional.empty(), Optional.of(expected))))
                    .as(name)
                    .isTrue();
        });
    }

    @OnEveryEngine
    void anOrderCanIgnoreCase(Database database) {
        QueryConnection db = items(database, "1, 'b', 1, 1", "2, 'B', 1, 1", "3, 'a', 1, 1", "4, 'C', 1, 1");
        assertThat(db.selectFrom(ITEM)
                        .select(rank().over(window().orderBy(ITEM.name.asc().insensitive())))
                        .orderBy(ITEM.id.asc())
                        .executeSelectMany())
                .containsExactly(2L, 2L, 1L, 4L);
    }
}
