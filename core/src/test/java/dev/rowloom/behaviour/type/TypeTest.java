package dev.rowloom.behaviour.type;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.BYTES;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.LOCAL_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Shown.three;
import static dev.rowloom.testing.Shown.two;
import static dev.rowloom.tour.Tables.USER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Shown;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Values go in and come back equal. The build runs this in Europe/Berlin, whose clocks jump. */
public class TypeTest {

    public static final class Cell<T> extends Table<Cell<T>> {
        public final NumberExpr<Integer> id = primaryKey("id", INT);
        public final Expr<T> value;

        public Cell(SqlType<T, ?> type) {
            super("cell", () -> new Cell<>(type));
            this.value = column("v", type.optional());
        }
    }

    private static <T> Cell<T> filled(Database database, String columnType, SqlType<T, ?> type, List<T> values) {
        database.table("cell", "id integer primary key, v " + columnType);
        Cell<T> cell = new Cell<>(type);
        database.db().insertInto(cell).set(cell.id, -1).setNull(cell.value).executeInsert();
        for (int i = 0; i < values.size(); i++) {
            database.db()
                    .insertInto(cell)
                    .set(cell.id, i)
                    .set(cell.value, values.get(i))
                    .executeInsert();
        }
        return cell;
    }

    private static <T> void roundTrip(Database database, String columnType, SqlType<T, ?> type, List<T> values) {
        Cell<T> cell = filled(database, columnType, type, values);
        From cells = database.db().selectFrom(cell);
        Expr<T> noValue = param(null, type.optional());
        assertThat(cells.where(cell.value.isNull().and(noValue.isNull()))
                        .select(cell.value.valueWhenNull(noValue))
                        .executeSelectOne())
                .isNull();
        for (int i = 0; i < values.size(); i++) {
            T value = values.get(i);
            From row = cells.where(cell.id.eq(i));
            assertThat(row.select(cell.value).executeSelectOne()).as("stored").isEqualTo(value);
            assertThat(row.select(param(value, type)).executeSelectOne())
                    .as("bound alone")
                    .isEqualTo(value);
            List<Condition> filters = List.of(
                    cell.value.eq(value),
                    cell.value.is(value),
                    cell.value.in(List.of(value)),
                    cell.value.in(Collections.nCopies(200, value)),
                    noValue.valueWhenNull(cell.value).eq(value));
            for (Condition filter : filters) {
                Select<Integer> found = cells.where(filter).select(cell.id);
                assertThat(found.executeSelectMany())
                        .as("%s in %s", value, found.toSql().text())
                        .containsExactly(i);
            }
        }
        readsTheSameInLists(database.db(), cell);
    }

    /** As a child, under a limit for each parent, as a parent, as a computed value, and through a full join. */
    private static <T> void readsTheSameInLists(QueryConnection db, Cell<T> cell) {
        Object[] flat = db.selectFrom(cell)
                .select(cell.value)
                .orderBy(cell.id.asc())
                .executeSelectMany()
                .toArray();
        Many<Cell<T>> all = Relations.hasMany(cell, "all", cell, other -> other.id.ge(cell.id));
        From first = db.selectFrom(cell).where(cell.id.eq(-1));
        var lists = first.select(three(
                        all.list(other -> other.value),
                        all.offset(0).limit(99).list(other -> other.value),
                        all.list(other -> other.value.valueWhenNull(other.value))))
                .executeSelectOne();
        assertThat(List.of(lists.a(), lists.b(), lists.c()))
                .allSatisfy(list -> assertThat(list.toArray()).isEqualTo(flat));
        var parents = db.selectFrom(cell)
                .select(two(cell.value, all.list(other -> other.id)))
                .orderBy(cell.id.asc())
                .limit(99);
        assertThat(parents.executeSelectMany().stream().map(Shown.Two::a).toArray())
                .isEqualTo(flat);
        var joined = db.selectFrom(USER)
                .fullJoin(cell)
                .on(USER.id.lt(cell.id.subtract(99)))
                .where(cell.id.isNotNull());
        assertThat(joined.select(cell.value)
                        .orderBy(cell.id.asc())
                        .executeSelectMany()
                        .toArray())
                .isEqualTo(flat);
    }

    @OnEveryEngine
    void numbers(Database database) {
        roundTrip(database, "integer", INT, List.of(0, Integer.MIN_VALUE, Integer.MAX_VALUE));
        roundTrip(database, "bigint", BIGINT, List.of(0L, Long.MIN_VALUE, Long.MAX_VALUE, Long.MAX_VALUE - 1));
        roundTrip(database, "double precision", DOUBLE, List.of(0.0, 0.1, 0.1 + 0.2, -1.5e300, 2.5e-300, Math.PI));
        roundTrip(
                database,
                "numeric(20, 2)",
                DECIMAL,
                List.of(new BigDecimal("0.99"), new BigDecimal("-1234567890123.45")));
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void longDecimalsAreExact(Database database) {
        String digits = "1234567890123456789012345678.012345678";
        roundTrip(
                database,
                "numeric(38, 10)",
                DECIMAL,
                List.of(new BigDecimal(digits + "1"), new BigDecimal(digits + "2")));
    }

    @OnEveryEngine(Dialect.SQLITE)
    void aTextColumnOfSqliteKeepsEveryDigit(Database database) {
        BigDecimal exact = new BigDecimal("1234567890123456789012345678.0123456780");
        Cell<BigDecimal> cell = filled(database, "text", DECIMAL, List.of(exact));
        assertThat(database.db()
                        .selectFrom(cell)
                        .where(cell.id.eq(0))
                        .select(cell.value)
                        .executeSelectOne())
                .isEqualTo(exact);
        filled(database, "text", DECIMAL, List.of(new BigDecimal("9.50"), new BigDecimal("100.00")));
        assertThat(database.db()
                        .selectFrom(cell)
                        .where(cell.value.in(List.of(new BigDecimal("9.5"), new BigDecimal("100.00"))))
                        .select(cell.id)
                        .executeSelectMany())
                .containsExactly(0, 1);
    }

    @OnEveryEngine
    void textBooleansBytesAndUuids(Database database) {
        roundTrip(
                database,
                "varchar(80)",
                STRING,
                List.of("", "'; drop table cell; --", "\\\"?{0}\t", "😀 ß", "NULL", "007"));
        roundTrip(database, "boolean", BOOLEAN, List.of(true, false));
        roundTrip(database, "$bytes", BYTES, List.of(new byte[0], new byte[] {0, -1, 39, 92}));
        roundTrip(
                database,
                "$uuid",
                UUID_TYPE,
                List.of(new UUID(0, 0), UUID.fromString("f81d4fae-7dec-11d0-a765-00a0c91e6bf6")));
    }

    @OnEveryEngine
    void timesAreNeverShifted(Database database) {
        roundTrip(
                database,
                "date",
                LOCAL_DATE,
                List.of(LocalDate.of(1000, 1, 1), LocalDate.of(1582, 10, 10), LocalDate.of(9999, 12, 31)));
        roundTrip(
                database,
                "time(6)",
                LOCAL_TIME,
                List.of(LocalTime.MIDNIGHT, LocalTime.of(10, 0, 0, 120_000_000), LocalTime.parse("23:59:59.999999")));
        roundTrip(
                database,
                "$timestamp",
                LOCAL_DATE_TIME,
                Stream.of("2031-03-30T02:30", "2031-10-26T02:30:00.5", "1582-10-10T00:00", "9999-12-31T23:59:59.999999")
                        .map(LocalDateTime::parse)
                        .toList());
        roundTrip(
                database,
                "$instant",
                INSTANT,
                Stream.of(
                                "2031-10-26T00:30:00Z",
                                "2031-10-26T01:30:00Z",
                                "2031-03-30T02:30:00.000001Z",
                                "1960-01-01T00:00:00Z")
                        .map(Instant::parse)
                        .toList());
    }

    @OnEveryEngine
    void nanosecondsAreCutAndNeverRoundedUp(Database database) {
        Cell<LocalTime> cell = filled(database, "time(6)", LOCAL_TIME, List.of(LocalTime.MAX));
        assertThat(database.db()
                        .selectFrom(cell)
                        .where(cell.value.eq(LocalTime.MAX))
                        .select(cell.value)
                        .executeSelectOne())
                .hasToString("23:59:59.999999");
    }

    @OnEveryEngine
    void json(Database database) {
        Cell<String> cell = filled(database, "$json", JSON, List.of("{\"k\": [1, \"é\"]}"));
        assertThat(database.db()
                        .selectFrom(cell)
                        .select(cell.value.map(text -> text.replace(" ", "")))
                        .orderBy(cell.id.asc())
                        .executeSelectMany())
                .containsExactly(null, "{\"k\":[1,\"é\"]}");
        readsTheSameInLists(database.db(), cell);
    }

    enum Size {
        SMALL,
        LARGE
    }

    record Code(Size size) {}

    @OnEveryEngine
    void adaptedTypesConvertBothWays(Database database) {
        SqlType<Size, Expr<Size>> size = STRING.adapt(Size.class, Size::valueOf, Size::name);
        roundTrip(database, "varchar(9)", size, List.of(Size.values()));
        roundTrip(database, "varchar(9)", size.adapt(Code.class, Code::new, Code::size), List.of(new Code(Size.LARGE)));
        assertThat(database.rows("select v from cell where id = 0")).containsExactly("LARGE");
        Cell<Size> cell = new Cell<>(size);
        assertThat(database.db()
                        .selectFrom(cell)
                        .where(cell.value.eq(Size.SMALL))
                        .select(cell.id)
                        .toSql()
                        .params())
                .containsExactly(Size.SMALL);
    }

    @OnEveryEngine
    void aValueThatDoesNotFitItsDeclaredTypeIsAnError(Database database) {
        database.table("cell", "id integer primary key, v bigint", "1, 4294967297");
        Cell<Integer> cell = new Cell<>(INT);
        assertThatThrownBy(
                        database.db().selectFrom(cell).select(fields().with("amount", cell.value))::executeSelectMany)
                .isInstanceOf(RowMappingException.class)
                .hasMessageContainingAll("\"amount\"", "INT")
                .hasMessageNotContaining("4294967297");
    }

    @OnEveryEngine({Dialect.SQLITE, Dialect.MARIADB, Dialect.MYSQL})
    void aValueThatTheEngineCannotHoldIsRefused(Database database) {
        assertRefused(() -> filled(database, "double precision", DOUBLE, List.of(Double.NaN)), "NaN");
        assertRefused(() -> filled(database, "date", LOCAL_DATE, List.of(LocalDate.of(10_000, 1, 1))), "9999");
        assertThat(database.rows("select id from cell")).containsExactly("-1");
    }

    @OnEveryEngine(Dialect.SQLITE)
    void sqliteTimesAreReadInEveryFormAndCompareWithItsOwn(Database database) {
        database.table(
                "cell",
                "id integer primary key, v text",
                "1, '2024-01-01 10:00:00'",
                "2, '2024-01-01T10:00'",
                "3, '2024-01-01 10:00:00.000'",
                "4, '2024-01-01T11:00:00+01:00'",
                "5, '2024-01-01T10:00:00Z'");
        Cell<Instant> cell = new Cell<>(INSTANT);
        Instant ten = Instant.parse("2024-01-01T10:00:00Z");
        assertThat(database.db().selectFrom(cell).select(cell.value).executeSelectMany())
                .hasSize(5)
                .containsOnly(ten);
        assertThat(database.db()
                        .selectFrom(cell)
                        .where(cell.value.eq(ten))
                        .select(cell.id)
                        .executeSelectMany())
                .contains(1);
    }

    @OnEveryEngine(Dialect.MARIADB)
    void mariaDbIsKnownAndExactThroughMySqlsDriver(Database database) {
        LocalDateTime gap = LocalDateTime.parse("2031-03-30T02:30:00.123456");
        Cell<LocalDateTime> cell = filled(database, "$timestamp", LOCAL_DATE_TIME, List.of(gap));
        try (HikariDataSource pool = database.newPool(true)) {
            pool.setJdbcUrl(database.url().replace("jdbc:mariadb:", "jdbc:mysql:"));
            QueryConnection db = QueryConnection.of(pool);
            assertThat(db.dialect()).isEqualTo(Dialect.MARIADB);
            assertThat(db.selectFrom(cell)
                            .where(cell.value.eq(gap))
                            .select(cell.value)
                            .executeSelectOne())
                    .isEqualTo(gap);
        }
    }

    @OnEveryEngine
    void aFractionOrAnOverflowIsNeverReadAsAnInteger(Database database) {
        database.table("cell", "id integer primary key, v numeric(5, 2)", "1, 10.00", "2, 1.75");
        Cell<Integer> cell = new Cell<>(INT);
        Select<Integer> values = database.db().selectFrom(cell).select(cell.value);
        assertThat(values.where(cell.id.eq(1)).executeSelectOne()).isEqualTo(10);
        assertThatThrownBy(values::executeSelectMany).isInstanceOf(RowMappingException.class);
        assertThatThrownBy(database.db()
                        .selectFrom(cell)
                        .select(param(Long.MAX_VALUE).add(10L).subtract(1_000_000L))::executeSelectMany)
                .isInstanceOfAny(DatabaseException.class, RowMappingException.class);
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void postgresHoldsAnInstantAsUtcInAColumnWithNoZoneAndKnowsEveryYear(Database database) {
        List<Instant> instants = Stream.of("2024-07-01T12:00:00Z", "-0043-03-15T12:00:00Z", "+10000-01-01T00:00:00Z")
                .map(Instant::parse)
                .toList();
        roundTrip(database, "$instant", INSTANT, instants);
        Cell<Instant> cell = filled(database, "$timestamp", INSTANT, instants);
        assertThat(database.rows("select v from cell where id = 0")).containsExactly("2024-07-01 12:00:00");
        for (int copies : List.of(1, 200)) {
            assertThat(database.db()
                            .selectFrom(cell)
                            .where(cell.value.in(Collections.nCopies(copies, instants.get(0))))
                            .select(cell.value)
                            .executeSelectOne())
                    .isEqualTo(instants.get(0));
        }
    }

    @Test
    void halfASurrogatePairIsRefused() {
        assertRefused(() -> param("a😀".substring(0, 2)), "surrogate", "index 1");
    }

    @OnEveryEngine
    void aDurationIsNotReadAsATimeOfDay(Database database) {
        class Shift extends Table<Shift> {
            final NumberExpr<Integer> id = primaryKey("id", INT);
            final TimeExpr<LocalTime> span = column("span", LOCAL_TIME);

            Shift() {
                super("shift", Shift::new);
            }
        }
        boolean holdsDurations = database.isMySqlFamily() || database.dialect() == Dialect.SQLITE;
        database.table("shift", "id integer, span time", "1, '23:59:59'");
        if (holdsDurations) {
            database.execute("insert into shift values (2, '25:30:00'), (3, '-01:00:00'), (4, '124:00:00')");
        }
        Shift shift = new Shift();
        IntFunction<LocalTime> read = id -> database.db()
                .selectFrom(shift)
                .where(shift.id.eq(id))
                .select(shift.span)
                .executeSelectOne();
        assertThat(read.apply(1)).isEqualTo(LocalTime.of(23, 59, 59));
        for (int id : holdsDurations ? List.of(2, 3, 4) : List.<Integer>of()) {
            assertThatThrownBy(() -> read.apply(id)).hasMessageContaining("not a valid LOCAL_TIME");
        }
    }
}
