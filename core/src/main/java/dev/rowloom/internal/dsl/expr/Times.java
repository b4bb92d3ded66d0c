package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.SqlTypes;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;

/**
 * The functions of times. Each works on a date and time with no zone, and converts its result back, so that an engine
 * needs only a few operators and no zone can come into them.
 */
public final class Times {

    private static final ValueType DATE_TIME = ValueType.of(Kind.LOCAL_DATE_TIME);
    private static final long MICROS_IN_SECOND = 1_000_000;
    private static final int MONTHS_IN_YEAR = 12;

    /** More than the days of any month, so that a month and a day pack into one number. */
    private static final int PACKED_MONTH = 32;

    private Times() {}

    public static TimeExpr<Instant> now() {
        return new TimeExpression<>(Operation.of(Operator.NOW, ValueType.of(Kind.INSTANT)));
    }

    static Node dateTime(Node time) {
        if (time.type().kind() == Kind.LOCAL_DATE_TIME) {
            return time;
        }
        return time instanceof Operation instant && instant.operator() == Operator.TO_INSTANT
                ? instant.operands().get(0)
                : Operation.of(Operator.TO_DATE_TIME, DATE_TIME, time);
    }

    static Node converted(Node time, Kind to) {
        Kind from = time.type().kind();
        if (from == to && time.type().adapter() == null) {
            return time;
        }
        if (from == Kind.LOCAL_TIME || (from == Kind.LOCAL_DATE && to == Kind.LOCAL_TIME)) {
            throw new QueryDefinitionException("A " + from + " cannot be converted to " + to
                    + ", since it lacks that part. Start from a LOCAL_DATE_TIME or an INSTANT.");
        }
        return switch (to) {
            case LOCAL_DATE -> Operation.of(Operator.TO_DATE, ValueType.of(to), dateTime(time));
            case LOCAL_TIME -> Operation.of(Operator.TO_TIME, ValueType.of(to), dateTime(time));
            case INSTANT -> Operation.of(Operator.TO_INSTANT, ValueType.of(to), dateTime(time));
            default -> dateTime(time);
        };
    }

    static Node atUtc(Node time) {
        ValueType type = DeclaredType.of(SqlTypes.OFFSET_DATE_TIME).valueType();
        return Operation.of(Operator.TO_INSTANT, type, converted(time, Kind.LOCAL_DATE_TIME));
    }

    static Node part(Node time, Operator part, ChronoUnit unit) {
        requireUnit(time, unit, "A part");
        return Operation.of(part, ValueType.INT, time.type().kind() == Kind.LOCAL_DATE ? time : dateTime(time));
    }

    static Node truncated(Node time, ChronoUnit unit) {
        requireUnit(time, unit, "truncatedTo(..)");
        Operator start = switch (unit) {
            case YEARS -> Operator.START_OF_YEAR;
            case MONTHS -> Operator.START_OF_MONTH;
            case WEEKS -> Operator.START_OF_WEEK;
            case DAYS -> Operator.START_OF_DAY;
            case HOURS -> Operator.START_OF_HOUR;
            case MINUTES -> Operator.START_OF_MINUTE;
            default -> Operator.START_OF_SECOND;
        };
        return asTypeOf(time, Operation.of(start, DATE_TIME, dateTime(time)));
    }

    static Node plus(Node time, Node amount, ChronoUnit unit) {
        requireUnit(time, unit, "plus(..) or minus(..)");
        if (!amount.type().kind().isInteger()) {
            throw new QueryDefinitionException("plus(..) and minus(..) take a whole amount, and this is a "
                    + amount.type().kind() + ". Use a smaller unit, and asLong().");
        }
        Kind kind = time.type().kind();
        Node units = amount.type().kind() == Kind.BIGINT
                ? amount
                : Operation.of(Operator.TO_BIGINT, ValueType.BIGINT, amount);
        if (kind == Kind.LOCAL_TIME) {
            units = by(Operator.MODULO, units, seconds(ChronoUnit.DAYS) / seconds(unit));
        }
        Node moved = isInMonths(unit)
                ? Operation.of(
                        Operator.ADD_MONTHS, DATE_TIME, dateTime(time), scaled(Operator.MULTIPLY, units, months(unit)))
                : Operation.of(
                        Operator.ADD_SECONDS,
                        DATE_TIME,
                        dateTime(time),
                        scaled(Operator.MULTIPLY, units, seconds(unit)));
        return asTypeOf(time, moved);
    }

    /** Converts a date and time back to the type that it came from. An instant may be seen as an OffsetDateTime. */
    private static Node asTypeOf(Node original, Node dateTime) {
        ValueType type = original.type();
        return type.kind() == Kind.INSTANT
                ? Operation.of(Operator.TO_INSTANT, type.withOptional(false), dateTime)
                : converted(dateTime, type.kind());
    }

    static Node until(Node start, Node end, ChronoUnit unit) {
        boolean belowSecond = unit == ChronoUnit.MICROS || unit == ChronoUnit.MILLIS;
        requireUnit(start, belowSecond ? ChronoUnit.SECONDS : unit, "until(..)");
        if (isInMonths(unit)) {
            // As in java.time, a last day that is not complete does not count.
            Node last = start.type().kind() == Kind.LOCAL_DATE
                    ? end
                    : plus(start, until(start, end, ChronoUnit.DAYS), ChronoUnit.DAYS);
            Node packed = Operation.of(Operator.SUBTRACT, ValueType.BIGINT, packedDate(last), packedDate(start));
            return Operation.of(
                    Operator.TO_BIGINT,
                    ValueType.BIGINT,
                    by(Operator.WHOLE_QUOTIENT, packed, PACKED_MONTH * months(unit)));
        }
        Node micros = Operation.of(Operator.MICROS_BETWEEN, ValueType.BIGINT, dateTime(start), dateTime(end));
        return scaled(
                Operator.WHOLE_QUOTIENT,
                micros,
                belowSecond ? unit.getDuration().toNanos() / 1000 : seconds(unit) * MICROS_IN_SECOND);
    }

    /** Returns a number that grows by 1 from each day to the next. */
    static Node dayNumber(Node date) {
        return until(Values.of(LocalDate.EPOCH, ValueType.of(Kind.LOCAL_DATE)), date, ChronoUnit.DAYS);
    }

    private static Node packedDate(Node time) {
        Node years = by(Operator.MULTIPLY, part(time, Operator.YEAR, ChronoUnit.YEARS), MONTHS_IN_YEAR);
        Node months =
                Operation.of(Operator.ADD, ValueType.BIGINT, years, part(time, Operator.MONTH, ChronoUnit.MONTHS));
        return Operation.of(
                Operator.ADD,
                ValueType.BIGINT,
                by(Operator.MULTIPLY, months, PACKED_MONTH),
                part(time, Operator.DAY_OF_MONTH, ChronoUnit.DAYS));
    }

    private static Node scaled(Operator operator, Node number, long factor) {
        return factor == 1 ? number : by(operator, number, factor);
    }

    private static Node by(Operator operator, Node number, long constant) {
        return Operation.of(operator, ValueType.BIGINT, number, Literal.constant(constant));
    }

    private static boolean isInMonths(ChronoUnit unit) {
        return unit == ChronoUnit.MONTHS || unit == ChronoUnit.YEARS;
    }

    private static long months(ChronoUnit unit) {
        return unit == ChronoUnit.YEARS ? MONTHS_IN_YEAR : 1;
    }

    private static long seconds(ChronoUnit unit) {
        return unit.getDuration().toSeconds();
    }

    private static void requireUnit(Node time, ChronoUnit unit, String use) {
        List<ChronoUnit> ofDay = List.of(ChronoUnit.SECONDS, ChronoUnit.MINUTES, ChronoUnit.HOURS);
        List<ChronoUnit> ofDate = List.of(ChronoUnit.DAYS, ChronoUnit.WEEKS, ChronoUnit.MONTHS, ChronoUnit.YEARS);
        Kind kind = time.type().kind();
        List<ChronoUnit> units =
                kind == Kind.LOCAL_DATE ? ofDate : kind == Kind.LOCAL_TIME ? ofDay : Lists.concat(ofDay, ofDate);
        if (!units.contains(Objects.requireNonNull(unit, "unit"))) {
            throw new QueryDefinitionException(use + " of a " + kind + " cannot be in " + unit.name() + ". Use one of "
                    + Lists.map(units, ChronoUnit::name) + ".");
        }
    }
}
