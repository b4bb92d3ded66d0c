package dev.rowloom.internal.dsl.expr;

import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;

/** A date, a time or an instant. */
final class TimeExpression<T> extends Expression<T, TimeExpr<T>> implements TimeExpr<T> {

    TimeExpression(Node node) {
        super(node);
    }

    @Override
    TimeExpr<T> wrap(Node other) {
        return new TimeExpression<>(other);
    }

    @Override
    public NumberExpr<Integer> year() {
        return part(Operator.YEAR, ChronoUnit.YEARS);
    }

    @Override
    public NumberExpr<Integer> month() {
        return part(Operator.MONTH, ChronoUnit.MONTHS);
    }

    @Override
    public NumberExpr<Integer> dayOfMonth() {
        return part(Operator.DAY_OF_MONTH, ChronoUnit.DAYS);
    }

    @Override
    public NumberExpr<Integer> dayOfWeek() {
        return part(Operator.DAY_OF_WEEK, ChronoUnit.DAYS);
    }

    @Override
    public NumberExpr<Integer> dayOfYear() {
        return part(Operator.DAY_OF_YEAR, ChronoUnit.DAYS);
    }

    @Override
    public NumberExpr<Integer> hour() {
        return part(Operator.HOUR, ChronoUnit.HOURS);
    }

    @Override
    public NumberExpr<Integer> minute() {
        return part(Operator.MINUTE, ChronoUnit.MINUTES);
    }

    @Override
    public NumberExpr<Integer> second() {
        return part(Operator.SECOND, ChronoUnit.SECONDS);
    }

    @Override
    public TimeExpr<T> truncatedTo(ChronoUnit unit) {
        return wrap(Times.truncated(node(), unit));
    }

    @Override
    public TimeExpr<T> plus(long amount, ChronoUnit unit) {
        return wrap(Times.plus(node(), Values.of(amount, ValueType.BIGINT), unit));
    }

    @Override
    public TimeExpr<T> plus(NumberExpr<?> amount, ChronoUnit unit) {
        return wrap(Times.plus(node(), Unwrap.node(amount), unit));
    }

    @Override
    public NumberExpr<Long> until(T end, ChronoUnit unit) {
        return new NumberExpression<>(Times.until(node(), bound(end, "until"), unit));
    }

    @Override
    public NumberExpr<Long> until(Expr<T> end, ChronoUnit unit) {
        return new NumberExpression<>(Times.until(node(), operand(end, "until"), unit));
    }

    @Override
    public TimeExpr<LocalDate> asLocalDate() {
        return new TimeExpression<>(Times.converted(node(), Kind.LOCAL_DATE));
    }

    @Override
    public TimeExpr<LocalTime> asLocalTime() {
        return new TimeExpression<>(Times.converted(node(), Kind.LOCAL_TIME));
    }

    @Override
    public TimeExpr<LocalDateTime> asLocalDateTime() {
        return new TimeExpression<>(Times.converted(node(), Kind.LOCAL_DATE_TIME));
    }

    @Override
    public TimeExpr<Instant> asInstant() {
        return new TimeExpression<>(Times.converted(node(), Kind.INSTANT));
    }

    @Override
    public TimeExpr<OffsetDateTime> asOffsetDateTime() {
        return new TimeExpression<>(Times.atUtc(node()));
    }

    private NumberExpr<Integer> part(Operator part, ChronoUnit unit) {
        return new NumberExpression<>(Times.part(node(), part, unit));
    }
}
