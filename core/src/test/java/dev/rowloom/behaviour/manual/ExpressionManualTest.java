package dev.rowloom.behaviour.manual;

import static dev.rowloom.Dsl.caseOf;
import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.function;
import static dev.rowloom.Dsl.rank;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.Dsl.sequence;
import static dev.rowloom.Dsl.stringConcatDistinct;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.Dsl.window;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.expr.SqlTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.JsonExpr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Sequence;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.expr.WindowSpec;
import dev.rowloom.table.Derived;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Runs the Java examples of the manual's page on expressions. */
class ExpressionManualTest {

    static final class Sale extends Table<Sale> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final TextExpr shop = column("shop", STRING);
        final NumberExpr<BigDecimal> amount = column("amount", DECIMAL);
        final TimeExpr<Instant> soldAt = column("sold_at", INSTANT);
        final JsonExpr details = column("details", JSON);

        Sale() {
            super("sale", Sale::new);
        }
    }

    static final Sale SALE = new Sale();

    private static QueryConnection sales(Database database) {
        database.table(
                "sale",
                "id integer primary key, shop varchar(9), amount decimal(9, 2), sold_at $instant, details $json");
        QueryConnection db = database.db();
        sell(db, 1, "north", "12.50", "2024-01-31T23:30:00Z", "{\"lines\": [{\"quantity\": 2}]}");
        sell(db, 2, "east", "-4", "2024-01-02T00:00:00Z", "{\"lines\": []}");
        sell(db, 3, "north", "100", "2024-02-01T00:00:00Z", "{}");
        return db;
    }

    private static void sell(QueryConnection db, int id, String shop, String amount, String at, String details) {
        db.insertInto(SALE)
                .set(SALE.id, id)
                .set(SALE.shop, shop)
                .set(SALE.amount, new BigDecimal(amount))
                .set(SALE.soldAt, Instant.parse(at))
                .set(SALE.details, details)
                .executeInsert();
    }

    private static <T> List<T> each(QueryConnection db, Expr<T> value) {
        return db.selectFrom(SALE).select(value).orderBy(SALE.id.asc()).executeSelectMany();
    }

    @OnEveryEngine
    void choosing(Database database) {
        QueryConnection db = sales(database);
        TextExpr size = caseOf(STRING)
                .when(SALE.amount.ge(new BigDecimal("100")), "large")
                .when(SALE.amount.ge(new BigDecimal("10")), "medium")
                .otherwise("small");
        NumberExpr<Integer> zone =
                caseOf(INT, SALE.shop).when("north", 1).when("south", 2).otherwiseNull();
        assertThat(each(db, size)).containsExactly("medium", "small", "large");
        assertThat(each(db, zone.valueWhenNull(0))).containsExactly(1, 0, 1);
    }

    @OnEveryEngine
    void aggregates(Database database) {
        QueryConnection db = sales(database);
        record Month(LocalDate start, long returns, String shops) {}
        TimeExpr<LocalDate> month = SALE.soldAt.asLocalDate().truncatedTo(ChronoUnit.MONTHS);
        List<Month> months = db.selectFrom(SALE)
                .groupBy(month)
                .select(row(month, countAll().filter(SALE.amount.sign().lt(0)), stringConcatDistinct(SALE.shop, ", "))
                        .to(Month::new))
                .orderBy(month.asc())
                .executeSelectMany();
        assertThat(months)
                .containsExactly(
                        new Month(LocalDate.of(2024, 1, 1), 1, "east, north"),
                        new Month(LocalDate.of(2024, 2, 1), 0, "north"));
    }

    @OnEveryEngine
    void windows(Database database) {
        QueryConnection db = sales(database);
        record Standing(int id, long place, BigDecimal lastThree) {}
        WindowSpec shop = window().partitionBy(SALE.shop);
        NumberExpr<Long> place = rank().over(shop.orderBy(SALE.amount.desc()));
        NumberExpr<BigDecimal> lastThree =
                sum(SALE.amount).over(shop.orderBy(SALE.id.asc()).rowsBetween(-2, WindowSpec.CURRENT_ROW));
        Derived<Standing> standings = subSelectFrom(SALE)
                .select(row(SALE.id, place, lastThree.round(2)).to(Standing::new))
                .asTable("standings");
        List<Standing> best = db.selectFrom(standings)
                .where(standings.get(place).eq(1L))
                .select(standings.row())
                .orderBy("id")
                .executeSelectMany();
        assertThat(best)
                .containsExactly(
                        new Standing(2, 1, new BigDecimal("-4.00")), new Standing(3, 1, new BigDecimal("112.50")));
    }

    @OnEveryEngine
    void json(Database database) {
        NumberExpr<Integer> firstQuantity = SALE.details.extract("$.lines[0].quantity", INT);
        assertThat(each(sales(database), firstQuantity.valueWhenNull(0))).containsExactly(2, 0, 0);
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.H2})
    void sequencesAndFunctions(Database database) {
        QueryConnection db = sales(database);
        database.execute("create sequence sale_number start with 50");
        Sequence<Integer> numbers = sequence("sale_number", INT);
        db.update(SALE).set(SALE.id, numbers.nextValue()).where(SALE.id.eq(1)).executeUpdate();
        NumberExpr<Double> wave = function("sin", DOUBLE, SALE.amount.asDouble());
        assertThat(each(db, SALE.id)).containsExactly(2, 3, 50);
        assertThat(each(db, wave).get(0)).isCloseTo(Math.sin(-4), within(1e-12));
    }
}
