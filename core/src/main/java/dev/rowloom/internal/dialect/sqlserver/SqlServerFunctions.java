package dev.rowloom.internal.dialect.sqlserver;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.StandardFunctions;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.Kind;
import org.jspecify.annotations.Nullable;

/** SQL Server's functions of text, numbers, times and JSON: rendered, not run. */
final class SqlServerFunctions {

    private static final String ORIGIN = "cast('2000-01-01' as datetime2(6))";

    /** The days since Monday, whatever the session takes for the first day of a week. */
    private static final String WEEKDAY = "(datepart(weekday, {0}) + @@datefirst + 5) % 7";

    private SqlServerFunctions() {}

    static @Nullable String template(Operator operator, Kind kind) {
        return switch (operator) {
            case TRUNCATE -> "round({0}, 0, 1)";
            case LN -> "log({0})";
            case TAKE -> "left({0}, {1})";
            case DROP -> "substring({0}, {1} + 1, 2147483647)";
            case INDEX_OF ->
                "case when datalength({1}) = 0 and {0} is not null then 0 else charindex({1}, {0} collate Latin1_General_100_BIN2) - 1 end";
            // These two would cut their result at 8,000 bytes.
            case REPLACE ->
                "replace(cast({0} as nvarchar(max)) collate Latin1_General_100_BIN2, {1}, {2}) collate database_default";
            case REPEAT -> "coalesce(replicate(cast({0} as nvarchar(max)), {1}), '')";
            case NUMBER_TEXT ->
                kind.isInteger()
                        ? "cast({0} as varchar(20))"
                        : "format({0}, '0.############################', 'en-US')";
            case TIME_TEXT ->
                kind == Kind.LOCAL_DATE
                        ? "convert(char(10), {0}, 23)"
                        : "format({0}, 'yyyy-MM-ddTHH:mm:ss.FFFFFF', 'en-US')";
            case TO_DATE_TIME ->
                kind == Kind.INSTANT ? "cast(switchoffset({0}, 0) as datetime2(6))" : "cast({0} as datetime2(6))";
            case TO_INSTANT -> "todatetimeoffset({0}, 0)";
            case YEAR, MONTH, HOUR, MINUTE, SECOND -> "datepart(" + StandardFunctions.unitOf(operator) + ", {0})";
            case DAY_OF_MONTH -> "datepart(day, {0})";
            case DAY_OF_WEEK -> WEEKDAY + " + 1";
            case DAY_OF_YEAR -> "datepart(dayofyear, {0})";
            case START_OF_YEAR, START_OF_MONTH, START_OF_DAY, START_OF_HOUR ->
                truncated(StandardFunctions.unitOf(operator));
            // The minutes since the origin would overflow after some 4,000 years.
            case START_OF_MINUTE -> "dateadd(minute, datepart(minute, {0}), " + truncated("hour") + ")";
            case START_OF_WEEK -> "dateadd(day, -(" + WEEKDAY + "), " + truncated("day") + ")";
            case START_OF_SECOND -> "dateadd(microsecond, -datepart(microsecond, {0}), {0})";
            case ADD_MONTHS -> "dateadd(month, {1}, {0})";
            case ADD_SECONDS -> "dateadd(second, {1} % 86400, dateadd(day, {1} / 86400, {0}))";
            case MICROS_BETWEEN -> "datediff_big(microsecond, {0}, {1})";
            case NOW -> "todatetimeoffset(cast(sysutcdatetime() as datetime2(6)), 0)";
            case SUM_DISTINCT -> kind == Kind.INT ? "sum(distinct cast({0} as bigint))" : null;
            case AVERAGE_DISTINCT -> kind.isInteger() ? "avg(distinct cast({0} as decimal(38, 16)))" : null;
            case STRING_CONCAT -> "string_agg(cast({0} as nvarchar(max)), {1}) within group (order by {2})";
            case STRING_CONCAT_DISTINCT -> throw refusal("stringConcatDistinct(..)");
            case CURRENT_VALUE -> throw refusal("currentValue()");
            case PARSE_WHOLE, PARSE_DECIMAL, PARSE_DATE, PARSE_DATE_TIME -> throw refusal("a conversion from text");
            case JSON_AT, JSON_TEXT_AT, JSON_DECIMAL_AT, JSON_DOUBLE_AT, JSON_BOOLEAN_AT ->
                throw refusal("extract(..) from JSON");
            default -> null;
        };
    }

    private static String truncated(String unit) {
        return "dateadd(" + unit + ", datediff(" + unit + ", " + ORIGIN + ", {0}), " + ORIGIN + ")";
    }

    private static UnsupportedFeatureException refusal(String feature) {
        return new UnsupportedFeatureException(
                "SQL_SERVER cannot run " + feature + " as the other engines do. Use a fragment.");
    }
}
