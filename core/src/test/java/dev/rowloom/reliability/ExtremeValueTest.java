package dev.rowloom.reliability;

import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static dev.rowloom.reliability.Extremes.parsed;
import static dev.rowloom.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.SqlType;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;

class ExtremeValueTest {

    private static void assertAllComeBack(Database database, QueryConnection db) {
        Trip trip = new Trip(database, db);
        Extremes.numbers(trip);
        Extremes.others(trip);
        Extremes.times(trip, ZoneId.systemDefault());
        assertThat(trip.differences()).isEmpty();
    }

    @OnEveryEngine
    void everyTypeComesBackEqual(Database database) {
        assertAllComeBack(database, database.db());
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void alsoInTheDriversBinaryProtocol(Database database) {
        try (HikariDataSource pool = binary(database)) {
            assertAllComeBack(database, QueryConnection.of(pool));
        }
    }

    /** PostgreSQL's driver otherwise changes to it at a statement's sixth run. */
    static HikariDataSource binary(Database database) {
        HikariDataSource pool = database.newPool(true);
        if (database.dialect() == Dialect.POSTGRESQL) {
            pool.addDataSourceProperty("prepareThreshold", "-1");
        } else if (database.isMySqlFamily()) {
            pool.addDataSourceProperty("useServerPrepStmts", "true");
        }
        return pool;
    }

    private static <T> List<T> read(QueryConnection db, SqlType<T, ?> type) {
        Trip.Cell<T> cell = new Trip.Cell<>("extreme", type);
        return db.selectFrom(cell).select(cell.value).orderBy(cell.id.asc()).executeSelectMany();
    }

    /** Asserts that the value is refused in a write, in a filter and in a long list. */
    private static <T> void assertCannotHold(
            Database database, String column, SqlType<T, ?> type, T value, String phrase) {
        Trip.Cell<T> cell = new Trip(database, database.db()).store(column, type, List.of());
        Select<Integer> ids = database.db().selectFrom(cell).select(cell.id);
        assertRefused(database.db().insertInto(cell).set(cell.id, 1).set(cell.value, value)::executeInsert, phrase);
        assertRefused(ids.where(cell.value.lt(value))::executeSelectMany, phrase);
        assertRefused(ids.where(cell.value.in(Collections.nCopies(200, value)))::executeSelectMany, phrase);
        assertThat(ids.executeSelectMany()).isEmpty();
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void aSinglePrecisionColumnGivesTheValueThatSqlComparesInBothProtocols(Database database) {
        List<Double> widened = List.of((double) -2.7f, (double) 0.1f, (double) 1234.56f);
        try (HikariDataSource binary = binary(database)) {
            for (QueryConnection db : List.of(database.db(), QueryConnection.of(binary))) {
                Trip trip = new Trip(database, db);
                trip.sorted("float(24)", DOUBLE, widened);
                assertThat(trip.differences()).isEmpty();
            }
        }
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void decimalsOfSixtyFiveDigitsAreExact(Database database) {
        String nines = "9".repeat(35) + "." + "9".repeat(29);
        Trip trip = new Trip(database, database.db());
        trip.sorted(
                "numeric(65, 30)",
                DECIMAL,
                parsed(BigDecimal::new, "-" + nines + "9", "1E-30", "2E-30", nines + "8", nines + "9"));
        assertThat(trip.differences()).isEmpty();
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL})
    void infinityAndTheYearsBeyondFourDigitsComeBack(Database database) {
        Trip trip = new Trip(database, database.db());
        trip.beyondRequests(
                "double precision",
                DOUBLE,
                List.of(Double.NEGATIVE_INFINITY, 0.0, Double.POSITIVE_INFINITY, Double.NaN));
        trip.beyondRequests(
                "date",
                LOCAL_DATE,
                List.of(
                        LocalDate.MIN,
                        LocalDate.of(-4712, 1, 1),
                        LocalDate.of(0, 12, 31),
                        LocalDate.of(5_874_897, 12, 31),
                        LocalDate.MAX));
        trip.beyondRequests(
                "$timestamp",
                LOCAL_DATE_TIME,
                List.of(
                        LocalDateTime.MIN,
                        LocalDateTime.of(-4712, 1, 1, 0, 0),
                        LocalDateTime.of(294_276, 12, 31, 0, 0)));
        if (database.dialect() == Dialect.POSTGRESQL) {
            trip.beyondRequests("$timestamp", LOCAL_DATE_TIME, List.of(LocalDateTime.MIN, LocalDateTime.MAX));
            trip.beyondRequests("$instant", INSTANT, List.of(Instant.MIN, Instant.EPOCH, Instant.MAX));
            trip.inArray("$instant", INSTANT, List.of(Instant.MIN, Instant.MAX));
            trip.inArray("date", LOCAL_DATE, List.of(LocalDate.MIN, LocalDate.MAX));
            assertThat(database.rows("select v from extreme_instant where id <> 1 order by id"))
                    .containsExactly("-infinity", "infinity");
        }
        assertThat(trip.differences()).isEmpty();
    }

    @OnEveryEngine
    void aValueThatWouldBeStoredAsAnotherIsRefused(Database database) {
        switch (database.dialect()) {
            case H2 -> assertCannotHold(database, "$instant", INSTANT, Instant.MAX, "no date");
            case POSTGRESQL -> {
                assertCannotHold(database, "date", LOCAL_DATE, LocalDate.of(-4713, 12, 1), "4713 BC");
                assertCannotHold(
                        database, "$timestamp", LOCAL_DATE_TIME, LocalDateTime.of(-5000, 1, 1, 0, 0), "4713 BC");
                assertCannotHold(database, "$instant", INSTANT, Instant.MAX.minusSeconds(1), "294276");
            }
            case SQLITE -> {
                assertCannotHold(database, "numeric", DECIMAL, new BigDecimal("1E+400"), "infinity");
                assertCannotHold(database, "$instant", INSTANT, Instant.MAX, "9999");
            }
            case ORACLE, SQL_SERVER -> Assumptions.abort("its limits are not known");
            case MYSQL, MARIADB -> {
                assertCannotHold(database, "numeric(9)", DECIMAL, new BigDecimal("1E+100"), "digits");
                assertCannotHold(database, "numeric(9)", DECIMAL, new BigDecimal("1E-73"), "digits");
            }
        }
    }

    @OnEveryEngine(Dialect.MARIADB)
    void aZeroDateIsNotReadAsNullWhereSqlWouldNotTakeItForOne(Database database) {
        try (HikariDataSource binary = binary(database)) {
            for (QueryConnection db : List.of(database.db(), QueryConnection.of(binary))) {
                Map.<SqlType<?, ?>, String>of(LOCAL_DATE, "date", LOCAL_DATE_TIME, "datetime", INSTANT, "datetime(6)")
                        .forEach((type, column) -> {
                            database.table("extreme", "id integer primary key, v " + column + ", key (v)", "1, null");
                            assertThat(read(db, type)).containsOnlyNulls();
                            database.execute("insert into extreme values (2, '0000-00-00')");
                            assertThatThrownBy(() -> read(db, type))
                                    .isInstanceOf(RowMappingException.class)
                                    .hasStackTraceContaining("0000-00-00");
                        });
            }
        }
    }

    @OnEveryEngine
    void textThatIsNoUuidIsNotFilledUpToOne(Database database) {
        database.table("extreme", "id integer primary key, v varchar(36)", "1, '1-1-1-1-1'");
        assertThatThrownBy(() -> read(database.db(), UUID_TYPE)).isInstanceOf(RowMappingException.class);
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void aLongListOfTimesIsNotCutToDatesAfterItsColumnIsWidened(Database database) {
        database.table("widened", "id integer primary key, v date");
        Trip.Cell<LocalDate> day = new Trip.Cell<>("widened", LOCAL_DATE);
        Trip.Cell<LocalDateTime> moment = new Trip.Cell<>("widened", LOCAL_DATE_TIME);
        LocalDateTime noon = LocalDateTime.of(2024, 1, 1, 12, 0);
        try (HikariDataSource pool = binary(database)) {
            pool.setMaximumPoolSize(1);
            QueryConnection db = QueryConnection.of(pool);
            assertThat(db.selectFrom(day)
                            .where(day.value.in(Collections.nCopies(200, noon.toLocalDate())))
                            .select(day.id)
                            .executeSelectMany())
                    .isEmpty();
            database.execute(
                    "alter table widened alter v type timestamp",
                    "insert into widened values (1, '2024-01-01'), (2, '2024-01-01 12:00')");
            assertThat(db.selectFrom(moment)
                            .where(moment.value.in(Collections.nCopies(200, noon)))
                            .select(moment.id)
                            .executeSelectMany())
                    .containsExactly(2);
        }
    }
}
