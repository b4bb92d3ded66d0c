package dev.rowloom.behaviour.expression;

import static dev.rowloom.Dsl.caseOf;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.greatest;
import static dev.rowloom.Dsl.least;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.ids;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static java.time.temporal.ChronoUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.expr.Case;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Sql;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Samples;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The functions of text and numbers, their conversions, and the expressions that choose. */
class ScalarFunctionTest {

    private static final List<String> TEXTS = List.of("", "a", "  Ab ab  ", "a😀b😀c", "é\ne", "a.b%\\$1", "\tx\t");

    private static String codePoints(String text, long from, long to) {
        int[] kept =
                text.codePoints().limit(Math.max(0, to)).skip(Math.max(0, from)).toArray();
        return new String(kept, 0, kept.length);
    }

    private static int length(String text) {
        return text.codePointCount(0, text.length());
    }

    private static List<BigDecimal> decimals(String... numbers) {
        return Stream.of(numbers).map(BigDecimal::new).toList();
    }

    @OnEveryEngine
    void textIsCutByCodePoints(Database database) {
        var texts = new Samples<>(database, "varchar(40)", STRING, TEXTS);
        texts.agree(text -> text.substring(2), text -> codePoints(text, 2, 99));
        texts.agree(text -> text.substring(1, 4), text -> codePoints(text, 1, 4));
        texts.agree(text -> text.substring(3, 1), text -> "");
        texts.agree(text -> text.substring(0, Integer.MAX_VALUE), text -> text);
        texts.agree(text -> text.substring(text.length().subtract(2)), text -> codePoints(text, length(text) - 2L, 99));
        texts.agree(
                text -> text.substring(param(0), text.indexOf("c")),
                text -> text.contains("c") ? text.substring(0, text.indexOf('c')) : "");
        texts.agree(TextExpr::trimLeft, text -> text.replaceAll("^ +", ""));
        texts.agree(TextExpr::trimRight, text -> text.replaceAll(" +$", ""));
        texts.agree(text -> text.padLeft(6, "😀"), text -> "😀".repeat(Math.max(0, 6 - length(text))) + text);
        texts.agree(text -> text.padRight(2, "0"), text -> text + "0".repeat(Math.max(0, 2 - length(text))));
    }

    @OnEveryEngine
    void searchingMindsCaseAndAccents(Database database) {
        var texts = new Samples<>(database, "varchar(40)", STRING, TEXTS);
        for (String part : List.of("ab", "b😀", "e", ".", "")) {
            texts.agree(
                    text -> text.indexOf(part),
                    text -> text.contains(part) ? text.codePointCount(0, text.indexOf(part)) : -1);
            texts.agree(text -> text.replace(part, "$0"), text -> part.isEmpty() ? text : text.replace(part, "$0"));
        }
        texts.agree(text -> param("a-a").replace(param(""), text), text -> "a-a");
        texts.agree(text -> param("a-").replace(param("-"), text), text -> "a" + text);
    }

    @OnEveryEngine
    void decimalsRoundHalvesAwayFromZero(Database database) {
        var numbers = new Samples<>(
                database,
                "decimal(20, 8)",
                DECIMAL,
                decimals(
                        "0",
                        "2.5",
                        "-2.5",
                        "2.675",
                        "1.005",
                        "0.29",
                        "-0.004",
                        "9.999",
                        "100",
                        "0.00000001",
                        "1234567.125"));
        for (int digits : List.of(0, 2, 10)) {
            numbers.agree(number -> number.round(digits), number -> number.setScale(digits, RoundingMode.HALF_UP));
        }
        numbers.agree(NumberExpr::ceil, number -> number.setScale(0, RoundingMode.CEILING));
        numbers.agree(NumberExpr::floor, number -> number.setScale(0, RoundingMode.FLOOR));
        numbers.agree(NumberExpr::sign, BigDecimal::signum);
        numbers.agree(NumberExpr::asInt, BigDecimal::intValue);
        numbers.agree(
                number -> number.multiply(new BigDecimal(100)).asLong(),
                number -> number.movePointRight(2).longValue());
        numbers.agree(
                NumberExpr::asString, number -> number.stripTrailingZeros().toPlainString());
    }

    @OnEveryEngine
    void doublesRoundHalvesAwayFromZero(Database database) {
        var numbers = new Samples<>(
                database,
                "double precision",
                DOUBLE,
                List.of(0.0, 0.5, 2.5, -3.5, 0.49999999999999994, 1.125, -2.75, 4503599627370497.0));
        numbers.agree(
                NumberExpr::round,
                number ->
                        new BigDecimal(number).setScale(0, RoundingMode.HALF_UP).doubleValue());
        numbers.agree(
                number -> least(number, param(9.0)).round(2),
                number -> new BigDecimal(Math.min(number, 9))
                        .setScale(2, RoundingMode.HALF_UP)
                        .doubleValue());
        numbers.agree(NumberExpr::floor, Math::floor);
        numbers.agree(NumberExpr::ceil, Math::ceil);
        numbers.agree(NumberExpr::asLong, Double::longValue);
        new Samples<>(database, "double precision", DOUBLE, List.of(1.0, 5.0, -5.0, 200.0))
                .agree(
                        number -> number.divide(2.0).round(),
                        number -> new BigDecimal(number / 2).setScale(0, RoundingMode.HALF_UP));
    }

    @OnEveryEngine
    void aFunctionIsNullOutsideItsDomain(Database database) {
        var numbers = new Samples<>(database, "integer", INT, List.of(-4, 0, 1, 16));
        numbers.agree(NumberExpr::sqrt, number -> number < 0 ? null : (Double) Math.sqrt(number));
        numbers.agree(number -> number.power(0.5), number -> number < 0 ? null : (Double) Math.sqrt(number));
        numbers.agree(number -> number.power(-1), number -> number == 0 ? null : (Double) (1.0 / number));
        numbers.agree(number -> param(2).power(number), number -> Math.pow(2, number));
        numbers.agree(
                number -> number.ln().round(6),
                number -> number <= 0 ? null : (Double) (Math.round(Math.log(number) * 1e6) / 1e6));
        numbers.agree(number -> number.exp().round(6), number -> Math.round(Math.exp(number) * 1e6) / 1e6);
        numbers.agree(number -> number.sign().modulo(2), Integer::signum);
    }

    @OnEveryEngine
    void aNumberTooLargeForItsTypeIsAnError(Database database) {
        From item = items(database, "1, null, 1, 1").selectFrom(ITEM);
        for (Expr<?> tooLarge : List.of(
                ITEM.a.asDouble().multiply(1e30).asLong(),
                ITEM.a.asLong().multiply(1L << 40).asInt())) {
            assertThatThrownBy(() -> item.select(tooLarge).executeSelectOne())
                    .isInstanceOfAny(DatabaseException.class, RowMappingException.class);
        }
    }

    @OnEveryEngine
    void onlyPlainDigitsAreANumber(Database database) {
        var texts = new Samples<>(
                database,
                "varchar(40)",
                STRING,
                List.of(
                        "12",
                        "-007",
                        "+5",
                        "1.50",
                        "-0.25",
                        "2147483648",
                        "9223372036854775807",
                        "9223372036854775808000",
                        "12x",
                        " 1",
                        "1\n",
                        "",
                        "-",
                        "1.",
                        ".5",
                        "-.5",
                        "1.2.3",
                        "1e3",
                        "١"));
        texts.agree(TextExpr::asInt, Map.of("12", 12, "-007", -7, "+5", 5)::get);
        texts.agree(
                TextExpr::asLong,
                Map.of("12", 12L, "-007", -7L, "+5", 5L, "2147483648", 1L << 31, "9223372036854775807", Long.MAX_VALUE)
                        ::get);
        texts.agree(text -> text.substring(0, 10).asDecimal(), text -> {
            String start = codePoints(text, 0, 10);
            return start.matches("[+-]?[0-9]+(\\.[0-9]+)?") ? new BigDecimal(start).stripTrailingZeros() : null;
        });
    }

    @OnEveryEngine
    void aConversionThatGivesNullDoesNotFailAWrite(Database database) {
        QueryConnection db =
                items(database, "1, '12', 0, 0", "2, 'x', 0, 0", "3, '2023-02-30', 0, 0", "4, '2023-02-03', 0, 0");
        db.update(ITEM)
                .set(ITEM.a, ITEM.name.asInt())
                .set(ITEM.b, ITEM.name.asLocalDate().dayOfYear())
                .allowingNoWhere()
                .executeUpdate();
        assertThat(database.rows("select a, b from item order by id"))
                .containsExactly("12 null", "null null", "null null", "null 34");
    }

    @OnEveryEngine
    void otherTypesHaveOneTextForm(Database database) {
        new Samples<>(database, "bigint", BIGINT, List.of(0L, -100L, Long.MAX_VALUE))
                .agree(Expr::asString, Object::toString);
        new Samples<>(database, "boolean", BOOLEAN, List.of(true, false)).agree(Expr::asString, Object::toString);
        new Samples<>(database, "$uuid", UUID_TYPE, List.of(new UUID(-1, 10))).agree(Expr::asString, Object::toString);
        var units = STRING.adapt(ChronoUnit.class, ChronoUnit::valueOf, ChronoUnit::name);
        new Samples<>(database, "varchar(9)", units, List.of(DAYS)).agree(Expr::asString, ChronoUnit::name);
    }

    @OnEveryEngine
    void greatestAndLeastAreNullIfAnOperandIs(Database database) {
        var numbers = new Samples<>(database, "integer", INT, List.of(-4, 3, 16));
        numbers.agree(number -> greatest(number, param(2), number.negate()), number -> Math.max(2, Math.abs(number)));
        numbers.agree(number -> least(param(10), number), number -> Math.min(10, number));
        numbers.agree(number -> number.nullIfValue(3).add(1), number -> number == 3 ? null : (Integer) (number + 1));
        LocalDate day = LocalDate.of(2024, 5, 5);
        new Samples<>(database, "date", LOCAL_DATE, List.of(day.minusDays(1), day.plusDays(1)))
                .agree(date -> greatest(date, param(day)), date -> date.isAfter(day) ? date : day);
    }

    @OnEveryEngine
    void aCaseTakesItsFirstTrueBranch(Database database) {
        QueryConnection db = items(database, "1, 'x', 1, 5", "2, 'y', 2, null", "3, null, null, 7");
        Function<Selectable<?>, List<String>> read = value -> db.selectFrom(ITEM)
                .select(value.toOptional()
                        .map(each -> each.map(Object::toString).orElse("-")))
                .orderBy(ITEM.id.asc())
                .executeSelectMany();
        TextExpr size = caseOf(STRING)
                .when(ITEM.a.gt(1), ITEM.name)
                .when(ITEM.a.gt(0), "low")
                .otherwise("none");
        assertThat(read.apply(size.toUpperCase())).containsExactly("LOW", "Y", "NONE");
        assertThat(read.apply(caseOf(INT, ITEM.name)
                        .when("x", ITEM.b)
                        .when("y", 10)
                        .otherwiseNull()
                        .add(1)))
                .containsExactly("6", "11", "-");
        assertThat(read.apply(caseOf(LOCAL_DATE, ITEM.a.gt(1))
                        .when(true, LocalDate.EPOCH)
                        .otherwiseNull()))
                .containsExactly("-", "1970-01-01", "-");
        assertThat(ids(db, caseOf(BOOLEAN).when(ITEM.a.isNull(), true).otherwise(ITEM.b.eq(5))))
                .containsExactly(1, 3);

        TextExpr known = caseOf(STRING).when(ITEM.a.isNull(), "no").otherwise("yes");
        assertThat(db.selectFrom(ITEM)
                        .groupBy(known)
                        .select(known.concat(countAll().asString()))
                        .orderBy(known.asc())
                        .executeSelectMany())
                .containsExactly("no1", "yes2");
    }

    @Test
    void aCaseIsOptionalOnlyIfAResultIsOrItHasNoElse() {
        record Count(int value) {}
        Function<Expr<Integer>, Sql> required = value ->
                OFFLINE.selectFrom(ITEM).select(row(value).to(Count::new)).toSql();
        Case<Integer, NumberExpr<Integer>> started = caseOf(INT.optional()).when(ITEM.a.gt(0), 1);
        assertThat(required.apply(started.otherwise(ITEM.id)).text())
                .contains("case when item.a > ? then ? else item.id end");
        for (Expr<Integer> optional : List.of(
                started.otherwiseNull(),
                started.otherwise(ITEM.b),
                ITEM.id.nullIfValue(1),
                greatest(ITEM.id, ITEM.a),
                param("1").asInt())) {
            assertRefused(() -> required.apply(optional), "asRequired");
        }
    }

    @Test
    void mistakesAreRefused() {
        assertRefused(() -> caseOf(INT).otherwise(1), "no branch");
        assertRefused(() -> caseOf(INT, ITEM.name).when(null, 1), "isNull()");
        assertRefused(
                () -> OFFLINE.selectFrom(ITEM)
                        .select(caseOf(INT).when(ITEM.a.eqIfValue(null), 1).otherwise(2))
                        .toSql(),
                "skipped");
        assertRefused(() -> greatest(param(true), param(false)), "BOOLEAN");
        assertRefused(() -> ITEM.name.substring(-1), "0 or more");
        assertRefused(() -> ITEM.name.padLeft(3, "ab"), "one code point");
        assertRefused(() -> ITEM.a.round(-1), "0 to 18");
        assertRefused(() -> param(1.5).asString(), "DOUBLE");
    }
}
