package dev.rowloom.behaviour.expression;

import static dev.rowloom.Dsl.average;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.ids;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Text and number operators mean the same on every engine. */
class OperatorTest {

    private static <T> T value(QueryConnection db, Expr<T> expression) {
        return db.selectFrom(ITEM).where(ITEM.id.eq(1)).select(expression).executeSelectOne();
    }

    private static QueryConnection named(Database database, String... names) {
        QueryConnection db = items(database);
        for (int i = 0; i < names.length; i++) {
            db.insertInto(ITEM).set(ITEM.id, i + 1).set(ITEM.name, names[i]).executeInsert();
        }
        return db;
    }

    @OnEveryEngine
    void textGivenToContainsIsLiteral(Database database) {
        QueryConnection db = named(database, "a_c", "abc", "5%", "55", "x\\y", "hi!", "[a]'");
        for (boolean bound : List.of(true, false)) {
            Function<String, Expr<String>> text =
                    literal -> bound ? param(literal) : param(literal).trim();
            assertThat(ids(db, ITEM.name.contains(text.apply("_")))).containsExactly(1);
            assertThat(ids(db, ITEM.name.endsWith(text.apply("%")))).containsExactly(3);
            assertThat(ids(db, ITEM.name.contains(text.apply("\\")))).containsExactly(5);
            assertThat(ids(db, ITEM.name.endsWithInsensitive(text.apply("I!")))).containsExactly(6);
            assertThat(ids(db, ITEM.name.startsWith(text.apply("[a]'")))).containsExactly(7);
            assertThat(ids(db, ITEM.name.startsWithInsensitive(text.apply("A_"))))
                    .containsExactly(1);
            assertThat(ids(db, ITEM.name.eqInsensitive(text.apply("A_C")))).containsExactly(1);
        }
        assertThat(ids(db, ITEM.name.startsWith("b"))).isEmpty();
        assertThat(ids(db, ITEM.name.endsWith("b"))).isEmpty();
        assertThat(ids(
                        db,
                        ITEM.name
                                .notStartsWith("a")
                                .and(ITEM.name.notEndsWith("5"))
                                .and(ITEM.name.notContains("y"))))
                .containsExactly(3, 6, 7);
    }

    @OnEveryEngine
    void likeTakesWildcardsAndABackslashEscapes(Database database) {
        QueryConnection db = named(database, "a_c", "abc", "x\\y");
        assertThat(ids(db, ITEM.name.like("a_c"))).containsExactly(1, 2);
        assertThat(ids(db, ITEM.name.like("a\\_c"))).containsExactly(1);
        assertThat(ids(db, ITEM.name.likeInsensitive("A\\_%"))).containsExactly(1);
        assertThat(ids(db, ITEM.name.notLike("%\\\\%"))).containsExactly(1, 2);
    }

    @OnEveryEngine
    void insensitiveIgnoresCaseButNotAccentsOrSpaces(Database database) {
        QueryConnection db = named(database, "Émile", "émile", "Emile", "émile ");
        assertThat(ids(db, ITEM.name.eqInsensitive("ÉMILE"))).containsExactly(1, 2);
        assertThat(ids(db, ITEM.name.containsInsensitive("ÉMI"))).containsExactly(1, 2, 4);
        assertThat(ids(db, ITEM.name.neInsensitive("emile"))).containsExactly(1, 2, 4);
        assertThat(value(db, ITEM.name.toLowerCase().concat(param("é").toUpperCase())))
                .isEqualTo("émileÉ");
    }

    @OnEveryEngine
    void textFunctions(Database database) {
        QueryConnection db = named(database, " a😀\n ");
        assertThat(value(db, ITEM.name.length())).isEqualTo(5);
        assertThat(value(db, ITEM.name.trim().concat("!").concatIfValue(null).concat(ITEM.name.trim())))
                .isEqualTo("a😀\n!a😀\n");
        assertThat(value(db, ITEM.name.concat(param(null, STRING.optional())))).isNull();
        assertThat(value(db, param(null, STRING.optional()).valueWhenNull("x"))).isEqualTo("x");
    }

    @OnEveryEngine
    void arithmeticKeepsItsGrouping(Database database) {
        QueryConnection db = items(database, "1, null, 7, 2");
        assertThat(value(db, ITEM.a.add(ITEM.b).multiply(3))).isEqualTo(27);
        assertThat(value(db, ITEM.a.subtract(ITEM.b.subtract(-5)))).isEqualTo(0);
        assertThat(value(db, ITEM.a.negate().negate().subtract(ITEM.b.negate())))
                .isEqualTo(9);
        assertThat(value(db, ITEM.a.negate().modulo(4))).isEqualTo(-3);
        assertThat(value(db, ITEM.b.subtract(ITEM.a).abs())).isEqualTo(5);
        assertThat(value(db, ITEM.a.add(param(null, INT.optional())))).isNull();
        assertThat(value(db, ITEM.a.asLong().multiply(3_000_000_000L))).isEqualTo(21_000_000_000L);
        assertThat(value(db, ITEM.a.asDouble().multiply(0.1))).isEqualTo(7 * 0.1);
        assertThat(value(db, ITEM.a.asDecimal().multiply(new BigDecimal("0.25"))))
                .isEqualByComparingTo("1.75");
        assertThat(value(db, param(new BigDecimal("7.5")).modulo(new BigDecimal("2"))))
                .isEqualByComparingTo("1.5");
        assertThat(ids(db, ITEM.a.asDecimal().add(BigDecimal.ONE).gt(new BigDecimal("7.5"))))
                .containsExactly(1);
    }

    @OnEveryEngine
    void divisionKeepsTheFraction(Database database) {
        QueryConnection db = items(database, "1, null, 7, 2");
        assertThat(value(db, ITEM.a.divide(ITEM.b))).isEqualTo(new BigDecimal("3.5"));
        assertThat(value(db, ITEM.a.multiply(200).divide(7))).isEqualTo(new BigDecimal("200"));
        assertThat(value(db, ITEM.a.divide(ITEM.a.divide(ITEM.b)))).isEqualTo(new BigDecimal("2"));
        assertThat(value(db, ITEM.a.asDouble().divide(2.0))).isEqualTo(new BigDecimal("3.5"));
        assertThat(value(db, ITEM.id.divide(3)).round(new MathContext(15)))
                .isEqualTo(new BigDecimal("0.333333333333333"));
        assertThat(value(db, ITEM.a.asDouble().divide(2.0).modulo(BigDecimal.ONE)))
                .isEqualTo(new BigDecimal("0.5"));
        assertThat(value(db, ITEM.b.asDecimal().add(ITEM.a.divide(2)))).isEqualTo(new BigDecimal("5.5"));
        assertThat(ids(db, ITEM.a.divide(2).gt(new BigDecimal("3.4")))).containsExactly(1);
    }

    @Test
    void whatEnginesWouldDisagreeOnIsRefused() {
        assertRefused(() -> ITEM.a.asDouble().asDecimal(), "DOUBLE", "DECIMAL");
        assertRefused(() -> ITEM.name.like("a\\\\\\"), "backslash");
        assertRefused(() -> param(1.5).modulo(1.0), "modulo", "doubles");
    }

    @OnEveryEngine
    void theRemainderOfDecimalsIsExact(Database database) {
        QueryConnection db = items(
                database,
                "1, null, 1050, 0",
                "2, null, 175, 0",
                "3, null, -30, 0",
                "4, null, 31, 0",
                "5, null, null, 0");
        assertThat(ids(db, ITEM.a.divide(100).modulo(new BigDecimal("0.05")).eq(BigDecimal.ZERO)))
                .containsExactly(1, 2, 3);
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void aLargeQuotientKeepsItsFraction(Database database) {
        QueryConnection db = items(database, "1, null, 0, 0", "2, null, 0, 0");
        NumberExpr<Long> large = ITEM.id.asLong().add(1_700_000_000_000_000_000L);
        assertThat(value(db, large.divide(2L))).isEqualTo(new BigDecimal("850000000000000000.5"));
        assertThat(db.selectFrom(ITEM).select(average(large)).executeSelectOne())
                .isEqualTo(new BigDecimal("1700000000000000001.5"));
    }
}
