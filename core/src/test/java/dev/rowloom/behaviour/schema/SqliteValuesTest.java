package dev.rowloom.behaviour.schema;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.Dsl;
import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.statement.Insert;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.OneValue;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Times that other programs stored in SQLite, and decimals, which it holds as doubles or as text. */
class SqliteValuesTest {

    private static final Instant NINE = Instant.parse("2024-01-01T09:00:00Z");

    /** From 09:00 UTC on, an hour apart. Their order as text is another. */
    private static final String[] HOURS = {
        "'2024-01-01T09:00:00Z'",
        "'2024-01-01 10:00:00.000000'",
        Long.toString(NINE.plusSeconds(2 * 3600).toEpochMilli()),
        "'2024-01-02T01:00:00+13:00'",
        "'2024-01-01 13:00'",
        "'2023-12-31T23:00:00.000-15:00'"
    };

    private static Instant hour(int id) {
        return NINE.plusSeconds(3600L * (id - 1));
    }

    @OnEveryEngine(Dialect.SQLITE)
    void everySpellingIsReadComparedAndSortedAsATime(Database database) {
        for (String type : List.of("datetime", "text", "")) {
            for (boolean indexed : List.of(false, true)) {
                var t = OneValue.create(database, "sv_times", INSTANT, type + " not null", HOURS);
                database.execute(indexed ? "create index sv_times_val on sv_times (val)" : "");
                QueryConnection db = database.builder().build();

                assertThat(t.values(db))
                        .containsExactlyElementsOf(IntStream.rangeClosed(1, 6)
                                .mapToObj(SqliteValuesTest::hour)
                                .toList());
                for (int id = 1; id <= 6; id++) {
                    assertThat(t.idsWhere(db, t.value.eq(hour(id)))).containsExactly(id);
                    assertThat(t.idsWhere(db, t.value.gt(hour(id)))).hasSize(6 - id);
                    assertThat(t.idsWhere(db, t.value.le(hour(id)))).hasSize(id);
                }
                assertThat(t.idsWhere(db, t.value.between(hour(2), hour(4)))).containsExactly(2, 3, 4);
                assertThat(t.idsWhere(db, t.value.in(List.of(hour(3), hour(4)))))
                        .containsExactly(3, 4);
                assertThat(t.idsWhere(db, t.value.hour().eq(11))).containsExactly(3);
                assertThat(db.selectFrom(t)
                                .select(t.id)
                                .orderBy(t.value.desc())
                                .limit(2)
                                .offset(1)
                                .executeSelectMany())
                        .containsExactly(5, 4);
                assertThat(db.selectFrom(t).select(max(t.value)).executeSelectOne())
                        .isEqualTo(hour(6));
                assertThat(t.walk(db, t.value.asc(), 2)).containsExactly(1, 2, 3, 4, 5, 6);
                assertThat(t.walk(db, t.value.desc(), 1)).containsExactly(6, 5, 4, 3, 2, 1);
                assertThat(db.deleteFrom(t)
                                .where(t.value.lt(Instant.parse("2000-01-01T00:00:00Z")))
                                .executeDelete())
                        .isZero();
            }
        }
    }

    @OnEveryEngine(Dialect.SQLITE)
    void anIndexLosesNoRowWhateverElseTheColumnHolds(Database database) {
        // As text, the milliseconds of 1976 and of 2033 stand among the dates.
        for (String other : List.of("'1990-06-01T00:00:00Z'", "201000000000", "2000000000000", "-86400000")) {
            var t = OneValue.create(
                    database,
                    "sv_mixed",
                    INSTANT,
                    "text not null",
                    "'1999-12-31T23:00:00-05:00'",
                    "'2024-01-01 00:00:00'",
                    other);
            database.execute("create index sv_mixed_val on sv_mixed (val)");
            QueryConnection db = database.builder().build();
            List<Instant> all = t.values(db);

            for (Instant at : all) {
                assertThat(t.idsWhere(db, t.value.ge(at))).hasSize((int)
                        all.stream().filter(each -> !each.isBefore(at)).count());
                assertThat(t.idsWhere(db, t.value.le(at))).hasSize((int)
                        all.stream().filter(each -> !each.isAfter(at)).count());
            }
            assertThat(db.selectFrom(t)
                            .select(t.value)
                            .orderBy(t.value.asc())
                            .limit(1)
                            .executeSelectOne())
                    .isEqualTo(Collections.min(all));
            assertThat(db.selectFrom(t).where(t.value.gt(NINE)).select(t.id).explain())
                    .contains("SEARCH sv_mixed USING");
        }
    }

    @OnEveryEngine(Dialect.SQLITE)
    void twoSpellingsOfOneTimeAreOneGroup(Database database, QueryConnection db) {
        var t = OneValue.create(
                database,
                "sv_same",
                LOCAL_DATE_TIME,
                "datetime",
                "'2024-01-01T09:00:00.472450'",
                "'2024-01-01 09:00:00.47245'");

        assertThat(db.selectFrom(t).groupBy(t.value).select(countAll()).executeSelectMany())
                .containsExactly(2L);
        assertThat(db.selectFrom(t).select(t.value).distinct().executeSelectMany())
                .hasSize(1);
        assertThat(t.idsWhere(db, t.value.eq(t.values(db).get(0)))).containsExactly(1, 2);
    }

    @OnEveryEngine(Dialect.SQLITE)
    void aDateThatTheDriverStoredKeepsItsDay(Database database, QueryConnection db) throws SQLException {
        var t = OneValue.create(database, "sv_dates", LOCAL_DATE, "date", "'2024-03-05 00:00:00'");
        try (Connection connection = database.pool().getConnection();
                PreparedStatement insert = connection.prepareStatement("insert into sv_dates values (2, ?)")) {
            insert.setDate(1, java.sql.Date.valueOf("2024-03-05"));
            insert.executeUpdate();
        }

        assertThat(t.idsWhere(db, t.value.eq(LocalDate.of(2024, 3, 5)))).containsExactly(1, 2);
    }

    @OnEveryEngine(Dialect.SQLITE)
    void aNumberInAnotherUnitIsAnErrorAndNoTimeOf1970(Database database, QueryConnection db) {
        for (String number : List.of("1704099600", "2460310.875", "1704099600000000")) {
            var t = OneValue.create(database, "sv_units", INSTANT, "datetime", number);

            assertThatThrownBy(() -> t.values(db)).isInstanceOf(RowMappingException.class);
            assertThatThrownBy(() -> db.deleteFrom(t).where(t.value.lt(NINE)).executeDelete())
                    .hasMessageContaining("milliseconds since 1970");
            assertThat(database.rows("select id from sv_units")).hasSize(1);
        }
    }

    @OnEveryEngine
    void aDecimalHasItsColumnsScaleAndFindsItsRow(Database database, QueryConnection db) {
        var t = OneValue.create(database, "sv_prices", DECIMAL, "decimal(10, 2) not null", "0.10", "7");
        db.update(t)
                .set(t.value, t.value.add(new BigDecimal("0.20")))
                .where(t.id.eq(1))
                .executeUpdate();
        db.insertInto(t).set(t.id, 3).set(t.value, new BigDecimal("2.675")).executeInsert();
        db.update(t)
                .set(t.value, t.value.divide(new BigDecimal("3")))
                .where(t.id.eq(2))
                .executeUpdate();

        assertThat(t.values(db)).map(BigDecimal::toString).containsExactly("0.30", "2.33", "2.68");
        for (BigDecimal value : t.values(db)) {
            assertThat(t.idsWhere(db, t.value.eq(value))).hasSize(1);
        }
        assertThat(t.idsWhere(db, t.value.multiply(new BigDecimal("3")).eq(new BigDecimal("0.9"))))
                .containsExactly(1);
    }

    @OnEveryEngine(Dialect.SQLITE)
    void aDoubleThatAnotherProgramComputedIsFoundAsItIsRead(Database database, QueryConnection db) {
        var t = OneValue.create(
                database,
                "sv_noisy",
                DECIMAL,
                "numeric",
                "0.1 + 0.2",
                "0.999999999999999",
                "1",
                "-(0.1 + 0.2)",
                "1234567890123456789");

        for (int id = 1; id <= 5; id++) {
            BigDecimal read = t.values(db).get(id - 1);
            assertThat(t.idsWhere(db, t.value.eq(read))).containsExactly(id);
            assertThat(t.idsWhere(db, t.value.in(List.of(read)))).containsExactly(id);
            assertThat(t.idsWhere(db, t.value.ge(read).and(t.value.le(read)))).containsExactly(id);
            assertThat(t.idsWhere(db, t.value.gt(read).or(t.value.lt(read))))
                    .hasSize(4)
                    .doesNotContain(id);
            assertThat(t.idsWhere(db, t.value.ne(read))).hasSize(4).doesNotContain(id);
        }
    }

    @OnEveryEngine(Dialect.SQLITE)
    void aDecimalThatWouldLoseDigitsIsRefused(Database database, QueryConnection db) {
        BigDecimal precise = new BigDecimal("1.234567890123456789");
        var t = OneValue.create(database, "sv_precise", DECIMAL, "decimal(38, 18)", "1");
        var text = OneValue.create(database, "sv_precise_text", DECIMAL, "text", "'" + precise + "'");

        assertRefused(
                () -> db.insertInto(t).set(t.id, 2).set(t.value, precise).executeInsert(),
                "sv_precise.val",
                "15 digits");
        assertThatThrownBy(() -> db.update(t)
                        .set(t.value, subSelectFrom(text).select(text.value).asValue())
                        .where(t.id.eq(1))
                        .executeUpdate())
                .hasMessageContaining("15 digits");
        assertThat(database.rows("select val from sv_precise")).containsExactly("1");
    }

    @OnEveryEngine(Dialect.SQLITE)
    void decimalsInATextColumnSortAndCompareByAllTheirDigits(Database database, QueryConnection db) {
        var t = OneValue.create(
                database,
                "sv_digits",
                DECIMAL,
                "text not null",
                "'-20'",
                "'1.000000000000000000001'",
                "'1.000000000000000000002'",
                "'9.5'",
                "'9.50'",
                "'10'");
        List<BigDecimal> all = t.values(db);

        assertThat(t.walk(db, t.value.asc(), 1)).containsExactly(1, 2, 3, 4, 5, 6);
        assertThat(t.walk(db, t.value.desc(), 2)).containsExactly(6, 5, 4, 3, 2, 1);
        assertThat(t.idsWhere(db, t.value.eq(all.get(1)))).containsExactly(2);
        assertThat(t.idsWhere(db, t.value.in(List.of(all.get(2), all.get(3))))).containsExactly(3, 4, 5);
        assertThat(t.idsWhere(db, t.value.gt(all.get(1)))).containsExactly(3, 4, 5, 6);
        assertThat(db.selectFrom(t).select(max(t.value)).executeSelectOne()).isEqualTo(BigDecimal.TEN);
        assertThat(db.selectFrom(t)
                        .select(t.value)
                        .distinct()
                        .orderBy(t.value.asc())
                        .executeSelectMany())
                .hasSize(5)
                .isSorted();
        assertThat(db.selectFrom(t).groupBy(t.value).select(countAll()).executeSelectMany())
                .hasSize(5);
    }

    @OnEveryEngine(Dialect.SQLITE)
    void anUpsertMeetsItsTimeInAnotherSpelling(Database database) {
        for (String type : List.of("datetime", "text", "")) {
            var t = OneValue.create(database, "sv_keys", INSTANT, type + " not null unique", Arrays.copyOf(HOURS, 3));
            QueryConnection db = database.builder().build();
            List<String> before = database.rows("select val from sv_keys order by id");
            Insert four = db.insertInto(t)
                    .values(
                            List.of(1, 2, 3, 4),
                            (row, id) -> row.set(t.id, id + 10).set(t.value, hour(id)));

            assertThat(four.onConflict(t.value).doNothing().executeInsert()).isOne();
            four.onConflict(t.value)
                    .doUpdate(set -> set.set(t.id, t.id.add(20)))
                    .executeInsert();
            assertThat(db.insertInto(t)
                            .from(db.selectFrom(t))
                            .set(t.id, t.id.add(100))
                            .set(t.value, t.value)
                            .onConflict(t.value)
                            .doNothing()
                            .executeInsert())
                    .isZero();

            assertThat(t.idsWhere(db, t.value.isNotNull())).containsExactly(21, 22, 23, 34);
            assertThat(database.rows("select val from sv_keys where id < 30 order by id"))
                    .isEqualTo(before);
        }
        LocalDate day = LocalDate.of(2024, 1, 1);
        for (Object stored : List.of(
                "'2024-01-01T00:00:00.000Z'",
                NINE.minusSeconds(9 * 3600).toEpochMilli(),
                day.atStartOfDay(ZoneId.systemDefault()).toInstant().toEpochMilli())) {
            var t = OneValue.create(database, "sv_days", LOCAL_DATE, "date unique", stored.toString());
            Insert two = database.db()
                    .insertInto(t)
                    .values(
                            List.of(0, 1),
                            (row, days) -> row.set(t.id, 5 + days).set(t.value, day.plusDays(days)));

            assertThat(two.onConflict(t.value).doNothing().executeInsert()).isOne();
            assertThat(t.values(database.db())).containsExactly(day, day.plusDays(1));
        }
    }

    @OnEveryEngine
    void sumsAndProductsHaveTheScaleOfTheirColumns(Database database, QueryConnection db) {
        var t = OneValue.create(database, "sv_sums", DECIMAL, "decimal(10, 2)", "1.5", "10");

        assertThat(db.selectFrom(t).select(Dsl.sum(t.value)).executeSelectOne()).hasToString("11.50");
        assertThat(db.selectFrom(t).select(max(t.value.add(t.value).negate())).executeSelectOne())
                .hasToString("-3.00");
        assertThat(db.selectFrom(t).select(max(t.value.multiply(t.value))).executeSelectOne())
                .hasToString("100.0000");
    }
}
