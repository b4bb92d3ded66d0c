package dev.rowloom.behaviour.schema;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.rank;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.window;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.DatabaseException;
import dev.rowloom.InvalidQueryException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Condition;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.OneValue;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Columns whose type is not quite the declared one, and values at the limits of an engine. */
class StoredTypeTest {

    @OnEveryEngine(Dialect.POSTGRESQL)
    void citextComparesAsInSqlAndByItsIndex(Database database, QueryConnection db) {
        database.execute("create extension if not exists citext");
        var t = OneValue.create(
                database, "st_mail", STRING.optional(), "citext unique", "'Ann@Example.com'", "'bob@example.com'");
        database.execute(
                "insert into st_mail select n, n || '@example.com' from generate_series(3, 5000) n", "analyze st_mail");
        List<String> many = Stream.concat(
                        Stream.of("ANN@example.com"), IntStream.range(0, 200).mapToObj(n -> "\"{" + n))
                .toList();

        for (Condition condition : List.of(
                t.value.eq("ann@example.com"),
                param("ann@example.com").eq(t.value),
                t.value.in(List.of("ann@example.com", "x")),
                t.value.in(many))) {
            assertThat(t.idsWhere(db, condition)).containsExactly(1);
        }
        assertThat(t.idsWhere(db, t.value.valueWhenNull("").is("ANN@example.com")))
                .containsExactly(1);
        assertThat(t.idsWhere(db, t.value.startsWith("ANN"))).containsExactly(1);
        assertThat(db.selectFrom(t)
                        .where(t.value.eq("ann@example.com"))
                        .select(t.id)
                        .explain())
                .contains("Index Cond");
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void anAddressDeclaredAsTextIsWrittenAndFoundAndABadOneIsTheRequestsMistake(Database database, QueryConnection db) {
        var t = OneValue.create(database, "st_host", STRING, "inet not null", "'10.0.0.10'");
        db.insertInto(t).set(t.id, 2).set(t.value, "10.0.0.9").executeInsert();

        assertThat(t.idsWhere(db, t.value.lt("10.0.0.10"))).containsExactly(2);
        assertThatThrownBy(() -> db.selectFrom(t)
                        .select(fields().with("id", t.id).with("host", t.value))
                        .executeSearch(SearchRequest.fromJson("{\"filter\": {\"host\": {\"equals\": \"nowhere\"}}}")))
                .isInstanceOf(InvalidQueryException.class);
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aJsonColumnKeepsItsTextAsItIsGiven(Database database, QueryConnection db) {
        var t = OneValue.create(database, "st_json", JSON, "json not null");
        String text = "{\"b\":1,  \"a\":2}";

        db.insertInto(t).set(t.id, 1).set(t.value, text).executeInsert();

        assertThat(t.values(db)).containsExactly(text);
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MYSQL, Dialect.MARIADB, Dialect.H2})
    void aCursorThatWouldLoseAPartOfItsKeyIsRefused(Database database, QueryConnection db) {
        var days = OneValue.create(database, "st_days", LOCAL_DATE, "$timestamp not null", "'2024-01-01 01:00:00'");
        var sums = OneValue.create(database, "st_sums", DOUBLE, "decimal(30, 20) not null", "0.1");
        var derived = subSelectFrom(days)
                .select(fields().with("id", days.id).with("day", days.value))
                .asTable("d");

        assertRefused(() -> days.walk(db, days.value.asc(), 1), "st_days.val", "Declare it as LOCAL_DATE_TIME");
        assertRefused(() -> sums.walk(db, sums.value.asc(), 1), "st_sums.val", "Declare it as DECIMAL");
        assertRefused(
                () -> db.selectFrom(derived)
                        .select(derived.row())
                        .orderBy(derived.get(days.value).asc())
                        .executeSelectAfter(null, 1),
                "st_days.val");
        assertThat(days.values(db)).containsExactly(LocalDate.of(2024, 1, 1));
    }

    @OnEveryEngine
    void aCursorOverANarrowerNumberStillWalks(Database database, QueryConnection db) {
        var t = OneValue.create(database, "st_narrow", INT, "bigint not null", "3", "1", "2");

        assertThat(t.walk(db, t.value.asc(), 1)).containsExactly(2, 3, 1);
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB})
    void aCursorOverAnEnumOrASetDeclaredAsTextIsRefused(Database database) {
        for (String type : List.of("enum", "set")) {
            var t = OneValue.create(
                    database,
                    "st_state",
                    STRING,
                    type + "('new', 'paid', 'done') not null",
                    "'new'",
                    "'paid'",
                    "'done'");
            QueryConnection db =
                    database.builder().cursorSecret("a secret for the cursors").build();

            assertRefused(() -> t.walk(db, t.value.asc(), 1), "st_state.val", "nativeEnumOf");
            assertThat(t.walk(db, t.value.concat("").asc(), 1)).containsExactly(3, 1, 2);
        }
    }

    @OnEveryEngine
    void textsThatAgreeInTheirFirstKilobytesSortPageAndGroup(Database database) {
        for (String type : List.of("varchar(3000)", "varchar(255)")) {
            String start = type.contains("255") ? "\ud55c".repeat(250) : "\u8a9e".repeat(600) + "x".repeat(600);
            var t = OneValue.create(
                    database,
                    "st_long",
                    STRING,
                    type + " not null",
                    Stream.of("d", "b", "c", "a", "b")
                            .map(end -> "'" + start + end + "'")
                            .toArray(String[]::new));
            QueryConnection db = database.builder()
                    .limits(RequestLimits.DEFAULTS.with(Limit.MAX_CURSOR_LENGTH, 10_000))
                    .build();

            assertThat(db.selectFrom(t)
                            .select(t.id)
                            .orderBy(t.value.asc(), t.id.asc())
                            .executeSelectMany())
                    .containsExactly(4, 2, 5, 3, 1);
            assertThat(t.walk(db, t.value.desc(), 2)).containsExactly(1, 3, 5, 2, 4);
            assertThat(db.selectFrom(t)
                            .groupBy(t.value)
                            .select(countAll())
                            .orderBy(t.value.toLowerCase().asc())
                            .executeSelectMany())
                    .containsExactly(1L, 2L, 1L, 1L);
            assertThat(db.selectFrom(t)
                            .select(rank().over(window().orderBy(t.value.asc())))
                            .orderBy(t.id.asc())
                            .executeSelectMany())
                    .containsExactly(5L, 2L, 4L, 1L, 2L);
        }
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MYSQL, Dialect.MARIADB, Dialect.H2})
    void aVeryLargeDecimalIsRoundedAndWrittenInFull(Database database, QueryConnection db) {
        String whole = "1" + "0".repeat(39);
        var t = OneValue.create(
                database, "st_large", DECIMAL, "decimal(50, 2) not null", whole + ".55", "-" + whole + ".50", "2.50");

        assertThat(db.selectFrom(t)
                        .select(t.value.round(1))
                        .distinct()
                        .orderBy(t.value.round(1).desc())
                        .executeSelectMany())
                .map(BigDecimal::toPlainString)
                .containsExactly(whole + ".6", "2.5", "-" + whole + ".5");
        assertThat(db.selectFrom(t)
                        .select(t.value.asString())
                        .orderBy(t.id.asc())
                        .executeSelectMany())
                .containsExactly(whole + ".55", "-" + whole + ".5", "2.5");
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB})
    void aDecimalThatCannotBeConvertedIsAnErrorAndIsNotClamped(Database database, QueryConnection db) {
        var t = OneValue.create(database, "st_text", STRING, "varchar(99)", "'1" + "0".repeat(39) + ".5'");

        assertThatThrownBy(() -> db.selectFrom(t).select(t.value.asDecimal()).executeSelectMany())
                .isInstanceOf(DatabaseException.class);
    }
}
