package dev.rowloom.behaviour.expression;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.currentDate;
import static dev.rowloom.Dsl.currentDateTime;
import static dev.rowloom.Dsl.currentInstant;
import static dev.rowloom.Dsl.currentTime;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.row;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.LOCAL_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.assertRefused;
import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;
import static java.time.temporal.ChronoUnit.MICROS;
import static java.time.temporal.ChronoUnit.MILLIS;
import static java.time.temporal.ChronoUnit.MINUTES;
import static java.time.temporal.ChronoUnit.MONTHS;
import static java.time.temporal.ChronoUnit.SECONDS;
import static java.time.temporal.ChronoUnit.WEEKS;
import static java.time.temporal.ChronoUnit.YEARS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Samples;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The JVM runs in Berlin, so the values include its skipped and its repeated hour. */
class TimeFunctionTest {

    private static final List<LocalDateTime> MOMENTS = Stream.of(
                    "2024-01-31T12:00:00",
                    "2024-02-29T23:59:59.999999",
                    "2024-03-01T06:00:00.5",
                    "2023-12-31T00:00:00.000001",
                    "2031-03-30T02:30:00",
                    "2031-10-26T00:30:10.12",
                    "2031-10-26T01:30:00",
                    "1969-12-29T10:20:30.25",
                    "1900-02-28T00:00:00",
                    "0987-06-15T01:02:03",
                    "9990-08-31T18:00:00")
            .map(LocalDateTime::parse)
            .toList();
    private static final List<ChronoUnit> OF_DATE = List.of(DAYS, WEEKS, MONTHS, YEARS);
    private static final List<ChronoUnit> OF_DAY = List.of(SECONDS, MINUTES, HOURS);
    private static final List<ChronoUnit> UNITS =
            Stream.concat(OF_DAY.stream(), OF_DATE.stream()).toList();

    private static LocalDateTime start(LocalDateTime time, ChronoUnit unit) {
        return switch (unit) {
            case YEARS -> time.truncatedTo(DAYS).withDayOfYear(1);
            case MONTHS -> time.truncatedTo(DAYS).withDayOfMonth(1);
            case WEEKS -> time.truncatedTo(DAYS).minusDays(time.getDayOfWeek().getValue() - 1L);
            default -> time.truncatedTo(unit);
        };
    }

    private static Instant instant(LocalDateTime time) {
        return time.toInstant(ZoneOffset.UTC);
    }

    private static LocalDateTime utc(Instant instant) {
        return LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
    }

    @OnEveryEngine
    void aDateAndTimeHasItsPartsAndConversions(Database database) {
        var times = new Samples<>(database, "$timestamp", LOCAL_DATE_TIME, MOMENTS);
        times.agree(TimeExpr::year, LocalDateTime::getYear);
        times.agree(TimeExpr::month, LocalDateTime::getMonthValue);
        times.agree(TimeExpr::dayOfMonth, LocalDateTime::getDayOfMonth);
        times.agree(TimeExpr::dayOfWeek, time -> time.getDayOfWeek().getValue());
        times.agree(TimeExpr::dayOfYear, LocalDateTime::getDayOfYear);
        times.agree(TimeExpr::hour, LocalDateTime::getHour);
        times.agree(TimeExpr::minute, LocalDateTime::getMinute);
        times.agree(TimeExpr::second, LocalDateTime::getSecond);
        times.agree(TimeExpr::asLocalTime, LocalDateTime::toLocalTime);
        times.agree(TimeExpr::asString, DateTimeFormatter.ISO_LOCAL_DATE_TIME::format);
        times.agree(time -> time.asString().asLocalDateTime(), time -> time);
        times.agree(TimeExpr::asLocalDate, LocalDateTime::toLocalDate);
        times.agree(TimeExpr::asInstant, TimeFunctionTest::instant);
    }

    @OnEveryEngine
    void aDateAndTimeMovesAsInJava(Database database) {
        var times = new Samples<>(database, "$timestamp", LOCAL_DATE_TIME, MOMENTS);
        for (ChronoUnit unit : UNITS) {
            times.agree(time -> time.truncatedTo(unit), time -> start(time, unit));
            times.agree(time -> time.plus(1, unit), time -> time.plus(1, unit));
            times.agree(
                    time -> time.minus(time.month().add(12), unit),
                    time -> time.minus(time.getMonthValue() + 12L, unit));
        }
        times.agree(time -> time.minus(3_000_000_001L, SECONDS), time -> time.minusSeconds(3_000_000_001L));
    }

    @OnEveryEngine
    void completeUnitsAreCountedAsInJava(Database database) {
        var times = new Samples<>(database, "$timestamp", LOCAL_DATE_TIME, MOMENTS);
        for (LocalDateTime other : MOMENTS.subList(0, 3)) {
            for (ChronoUnit unit : List.of(MICROS, MILLIS, SECONDS, HOURS, DAYS, WEEKS, MONTHS, YEARS)) {
                times.agree(time -> time.until(other, unit), time -> time.until(other, unit));
            }
            times.agree(time -> param(other).until(time, MONTHS), time -> other.until(time, MONTHS));
        }
    }

    @OnEveryEngine
    void anInstantIsTakenInUtc(Database database) {
        var instants = new Samples<>(
                database,
                "$instant",
                INSTANT,
                MOMENTS.stream().map(TimeFunctionTest::instant).toList());
        instants.agree(TimeExpr::hour, time -> utc(time).getHour());
        instants.agree(TimeExpr::dayOfMonth, time -> utc(time).getDayOfMonth());
        instants.agree(TimeExpr::asLocalDateTime, TimeFunctionTest::utc);
        instants.agree(TimeExpr::asLocalDate, time -> utc(time).toLocalDate());
        instants.agree(TimeExpr::asString, time -> DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(utc(time)) + "Z");
        Instant end = instant(MOMENTS.get(4));
        for (ChronoUnit unit : List.of(HOURS, DAYS, MONTHS)) {
            instants.agree(time -> time.truncatedTo(unit), time -> instant(start(utc(time), unit)));
            instants.agree(time -> time.plus(1, unit), time -> instant(utc(time).plus(1, unit)));
            instants.agree(time -> time.until(end, unit), time -> utc(time).until(utc(end), unit));
        }
    }

    @OnEveryEngine
    void aDateStaysADate(Database database) {
        var dates = new Samples<>(
                database,
                "date",
                LOCAL_DATE,
                MOMENTS.stream().map(LocalDateTime::toLocalDate).toList());
        dates.agree(TimeExpr::dayOfWeek, date -> date.getDayOfWeek().getValue());
        dates.agree(TimeExpr::asString, LocalDate::toString);
        dates.agree(TimeExpr::asLocalDateTime, LocalDate::atStartOfDay);
        dates.agree(TimeExpr::asInstant, date -> instant(date.atStartOfDay()));
        LocalDate end = LocalDate.of(2024, 2, 29);
        for (ChronoUnit unit : OF_DATE) {
            dates.agree(
                    date -> date.truncatedTo(unit),
                    date -> start(date.atStartOfDay(), unit).toLocalDate());
            dates.agree(date -> date.plus(1, unit), date -> date.plus(1, unit));
            dates.agree(date -> date.until(end, unit), date -> date.until(end, unit));
        }
        dates.agree(
                date -> date.truncatedTo(MONTHS).plus(1, MONTHS).minus(1, DAYS),
                date -> date.with(TemporalAdjusters.lastDayOfMonth()));
    }

    @OnEveryEngine
    void aTimeOfDayWrapsAtMidnight(Database database) {
        var times = new Samples<>(
                database,
                "time(6)",
                LOCAL_TIME,
                MOMENTS.stream().map(LocalDateTime::toLocalTime).toList());
        times.agree(TimeExpr::second, LocalTime::getSecond);
        times.agree(TimeExpr::asString, DateTimeFormatter.ISO_LOCAL_TIME::format);
        times.agree(time -> time.asString().asLocalTime(), time -> time);
        for (ChronoUnit unit : OF_DAY) {
            times.agree(time -> time.truncatedTo(unit), time -> time.truncatedTo(unit));
            times.agree(time -> time.plus(1, unit), time -> time.plus(1, unit));
            times.agree(time -> time.minus(9_000_000_007L, unit), time -> time.minus(9_000_000_007L, unit));
            times.agree(time -> time.until(LocalTime.NOON, unit), time -> time.until(LocalTime.NOON, unit));
        }
    }

    @OnEveryEngine
    void onlyTextInIsoFormIsATime(Database database) {
        var texts = new Samples<>(
                database,
                "varchar(40)",
                STRING,
                List.of(
                        "2024-02-29",
                        "2000-02-29",
                        "2023-02-29",
                        "1900-02-29",
                        "2024-04-31",
                        "0000-01-01",
                        "2024-1-2",
                        "now",
                        "",
                        "2024-01-02\n",
                        "2024-01-02 03:04:05.120",
                        "2024-01-02T03:04:05",
                        "2024-01-02t03:04:05",
                        "2024-01-02 24:00:00",
                        "2023-02-29 01:00:00",
                        "2024-01-02 03:04",
                        "2024-01-02 03:04:05Z",
                        "2024-01-02 03:04:05.",
                        "2024-01-02 03:04:05.1234567",
                        "03:04:05.50",
                        "03:60:00"));
        texts.agree(
                TextExpr::asLocalDate,
                Map.of("2024-02-29", LocalDate.of(2024, 2, 29), "2000-02-29", LocalDate.of(2000, 2, 29))::get);
        LocalDateTime time = LocalDateTime.of(2024, 1, 2, 3, 4, 5);
        texts.agree(
                TextExpr::asLocalDateTime,
                Map.of("2024-01-02 03:04:05.120", time.plus(120, MILLIS), "2024-01-02T03:04:05", time)::get);
        texts.agree(
                TextExpr::asLocalTime, Map.of("03:04:05.50", time.toLocalTime().plus(500, MILLIS))::get);
    }

    @OnEveryEngine
    void theClockIsReadInUtc(Database database) {
        record Now(Instant instant, LocalDateTime dateTime, LocalDate date, LocalTime time) {}
        Now now = items(database, "1, null, null, null")
                .selectFrom(ITEM)
                .select(row(currentInstant(), currentDateTime(), currentDate(), currentTime())
                        .to(Now::new))
                .executeSelectOne();
        assertThat(now.instant()).isCloseTo(Instant.now(), within(10, MINUTES));
        assertThat(now.dateTime())
                .isEqualTo(utc(now.instant()))
                .isEqualTo(now.date().atTime(now.time()));
    }

    @OnEveryEngine
    void aComputedTimeIsAGroupKey(Database database) {
        QueryConnection db = items(database, "1, null, 0, 0", "2, null, 1, 0", "3, null, 2, 0");
        TimeExpr<LocalDate> month =
                param(LocalDate.of(2024, 1, 30)).plus(ITEM.a, DAYS).truncatedTo(MONTHS);
        assertThat(db.selectFrom(ITEM)
                        .groupBy(month)
                        .select(month.asString().concat(" ").concat(countAll().asString()))
                        .orderBy(month.asc())
                        .executeSelectMany())
                .containsExactly("2024-01-01 2", "2024-02-01 1");
    }

    @Test
    void whatATypeLacksIsRefused() {
        assertRefused(() -> currentDate().hour(), "LOCAL_DATE", "HOURS");
        assertRefused(() -> currentTime().plus(1, DAYS), "LOCAL_TIME", "DAYS");
        assertRefused(() -> currentInstant().truncatedTo(MILLIS), "MILLIS", "SECONDS");
        assertRefused(() -> currentTime().asInstant(), "LOCAL_TIME", "INSTANT");
        assertRefused(() -> currentDate().plus(param(1.5), DAYS), "whole amount");
    }
}
