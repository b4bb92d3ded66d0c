package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.average;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.min;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.BYTES;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static dev.rowloom.testing.Shown.three;
import static dev.rowloom.testing.Shown.two;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;

/** Walks random rows by random sorts, forwards and backwards, and must see each row once and in the engine's order. */
public class RandomWalkTest {

    private static final int QUERIES = Integer.getInteger("random.queries", 40);
    private static final long SEED = Long.getLong("random.seed", 1);
    private static final int ROWS = 17;

    private static final class Sample extends Table<Sample> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final NumberExpr<Integer> filled = column("filled", INT);
        final NumberExpr<Integer> whole = column("whole", INT.optional());
        final TextExpr word = column("word", STRING.optional());
        final NumberExpr<BigDecimal> price = column("price", DECIMAL.optional());
        final NumberExpr<Double> ratio = column("ratio", DOUBLE.optional());
        final Condition flag = column("flag", BOOLEAN.optional());
        final TimeExpr<LocalDate> born = column("born", LOCAL_DATE.optional());
        final TimeExpr<LocalDateTime> seen = column("seen", LOCAL_DATE_TIME.optional());
        final TimeExpr<Instant> sent = column("sent", INSTANT.optional());
        final Expr<UUID> token = column("token", UUID_TYPE.optional());
        final Expr<byte[]> hash = column("hash", BYTES.optional());

        Sample() {
            super("sample", Sample::new);
        }

        Sample up() {
            return belongsTo("up", Sample::new, up -> up.id.eq(whole));
        }

        Many<Sample> down() {
            return hasMany("down", Sample::new, down -> down.whole.eq(id));
        }
    }

    private static final Sample S = new Sample();
    private static final List<Expr<?>> KEYS = List.of(
            S.filled,
            S.whole,
            S.word,
            S.price,
            S.ratio,
            S.flag,
            S.born,
            S.seen,
            S.sent,
            S.token,
            S.hash,
            S.id,
            S.whole.add(1),
            S.word.concat("x"),
            S.filled.divide(3),
            S.price.divide(new BigDecimal(7)),
            S.ratio.divide(3.0),
            S.ratio.multiply(3.0),
            S.whole.gt(1),
            S.up().word,
            S.up().filled,
            S.down().count(),
            S.down().aggregate(down -> average(down.price)));

    private final Random random = new Random(SEED);

    public static <R> List<R> forwards(Select<R> query, int size) {
        CursorPage<R> page = query.executeSelectAfter(null, size);
        List<R> seen = new ArrayList<>(page.items());
        while (page.next().isPresent() && seen.size() < 100) {
            page = query.executeSelectAfter(page.next().get(), size);
            assertThat(page.items()).isNotEmpty();
            seen.addAll(page.items());
        }
        return seen;
    }

    private static <R> List<R> backwards(Select<R> query, int size) {
        CursorPage<R> page = query.executeSelectBefore(null, size);
        List<R> seen = new ArrayList<>(page.items());
        while (page.previous().isPresent() && seen.size() < 100) {
            page = query.executeSelectBefore(page.previous().get(), size);
            seen.addAll(0, page.items());
        }
        return seen;
    }

    @OnEveryEngine
    void seesEachRowOnce(Database database) {
        fill(database);
        QueryConnection db = database.builder()
                .cursorSecret("so that any value can be a sort key")
                .build();
        for (int i = 0; i < QUERIES; i++) {
            List<Expr<?>> keys = random.ints(0, KEYS.size())
                    .distinct()
                    .limit(1 + random.nextInt(3))
                    .<Expr<?>>mapToObj(KEYS::get)
                    .toList();
            Select<?> unsorted = query(db, keys);
            Select<?> query = unsorted.orderBy(keys.stream().map(this::sort).toArray(SortKey[]::new));
            List<?> all = query.executeSelectPage().items();
            String sql = query.toSql().text();
            assertThat(new ArrayList<Object>(all))
                    .as(sql)
                    .doesNotHaveDuplicates()
                    .hasSameSizeAs(unsorted.executeSelectMany());
            assertThat((Object) forwards(query, 1 + random.nextInt(4)))
                    .as("forwards: %s", sql)
                    .isEqualTo(all);
            assertThat((Object) backwards(query, 1 + random.nextInt(4)))
                    .as("backwards: %s", sql)
                    .isEqualTo(all);
        }
    }

    private Select<?> query(QueryConnection db, List<Expr<?>> keys) {
        From rows = db.selectFrom(S).where(S.id.ne(3));
        Sample down = S.down().table();
        boolean plainKeys = keys.stream().allMatch(key -> KEYS.indexOf(key) < KEYS.indexOf(S.id));
        return switch (random.nextInt(plainKeys ? 7 : 4)) {
            case 0 -> rows.select(two(S.id, S.down().limit(2).list(child -> child.id)));
            case 1 -> rows.leftJoin(down).select(two(S.id, down.id));
            case 4, 5 ->
                rows.groupBy(keys.toArray(Expr<?>[]::new))
                        .select(min(S.id))
                        .orderBy(countAll().desc());
            case 6 ->
                rows.select(three(keys.get(0), keys.get(keys.size() / 2), keys.get(keys.size() - 1))
                                .map(values -> Arrays.deepToString(new Object[] {values.a(), values.b(), values.c()})))
                        .distinct();
            default -> rows.select(S.id);
        };
    }

    private SortKey sort(Expr<?> key) {
        SortKey sort = random.nextBoolean() ? key.asc() : key.desc();
        sort = pick(List.of(sort, sort.nullsFirst(), sort.nullsLast()));
        return random.nextBoolean() ? sort.insensitive() : sort;
    }

    private void fill(Database database) {
        String exactText = database.isMySqlFamily() ? "varchar(9) collate utf8mb4_bin" : "varchar(9)";
        database.table(
                "sample",
                "id integer primary key, filled integer, whole integer, word " + exactText
                        + ", price numeric(9, 2), ratio double precision, flag boolean, born date, seen $timestamp, sent $instant, token $uuid, hash $bytes");
        for (int id = 1; id <= ROWS; id++) {
            Insert row = database.db().insertInto(S).set(S.id, id).set(S.filled, random.nextInt(3));
            row = maybe(row, S.whole, List.of(1, 2, 3, 4));
            row = maybe(row, S.word, List.of("a", "A", "b", "É", "é", "", "😀"));
            row = maybe(
                    row, S.price, List.of(new BigDecimal("0.10"), new BigDecimal("-3.33"), new BigDecimal("10.00")));
            row = maybe(row, S.ratio, List.of(0.1, 0.1 + 0.2, 0.3, -1e-7));
            row = maybe(row, S.flag, List.of(true, false));
            row = maybe(row, S.born, List.of(LocalDate.of(1582, 10, 10), LocalDate.of(2024, 2, 29)));
            row = maybe(
                    row,
                    S.seen,
                    Stream.of("2031-03-30T02:30", "2031-03-30T02:30:00.000001", "2031-03-30T03:00")
                            .map(LocalDateTime::parse)
                            .toList());
            row = maybe(
                    row,
                    S.sent,
                    Stream.of("2031-10-26T00:30:00Z", "2031-10-26T01:30:00Z", "2031-10-26T01:00:00.5Z")
                            .map(Instant::parse)
                            .toList());
            row = maybe(row, S.token, List.of(new UUID(-1, 0), new UUID(1, -1), new UUID(1, 1)));
            maybe(row, S.hash, List.of(new byte[] {-1}, new byte[] {1}, new byte[] {1, 0}))
                    .executeInsert();
        }
    }

    private <T> Insert maybe(Insert row, Expr<T> column, List<T> values) {
        return row.setIfNotNull(column, random.nextInt(4) == 0 ? null : pick(values));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
