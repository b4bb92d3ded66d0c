package dev.rowloom.internal.dialect.sqlite;

import dev.rowloom.internal.dialect.StandardFunctions;
import dev.rowloom.internal.dialect.StandardSql;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.Kind;
import org.jspecify.annotations.Nullable;

/** SQLite's functions of text, numbers, times and JSON. Its own keep only milliseconds, so a time's fraction is handled
 * apart, and every result has the form that {@link dev.rowloom.internal.codec.TimeText} stores. */
final class SqliteFunctions {

    /** A time without its fraction, which SQLite could round up, but with any offset that follows it. */
    private static final String SECONDS = "substr({0}, 1, 19) || ltrim(substr({0}, 20), '.0123456789')";

    private static final String MICROS = "cast(round(('0' || substr({0}, 20, 7)) * 1000000) as integer)";
    private static final String FRACTION = withoutZeros("printf('.%06d', " + MICROS + ")");
    private static final String EPOCH_MICROS = "(unixepoch(" + SECONDS + ") * 1000000 + " + MICROS + ")";

    /** A day that does not exist moves when nothing is added to it. */
    private static final String IS_DATE_TIME =
            "datetime(substr({0}, 1, 19), '+0 days') = replace(substr({0}, 1, 19), 'T', ' ')"
                    + " and {0} not glob '0000*' and (length({0}) = 19 or length({0}) between 21 and 26"
                    + " and substr({0}, 20, 1) = '.' and substr({0}, 21) not glob '*[^0-9]*')";

    private static final String DECIMAL_TEXT =
            "case when typeof({0}) = 'integer' then cast({0} as text) when {0} + 0 = 0 then '0' when {0} is not null then "
                    + withoutZeros("printf('%.*f', max(1, 14 - floor(log10(abs({0})))), {0})") + " end";

    private SqliteFunctions() {}

    static @Nullable String template(Operator operator, Kind kind) {
        return switch (operator) {
            // A cast would clamp a number that is too large. The absolute value of the lowest integer is an error.
            case TO_INT, TO_BIGINT ->
                kind.isInteger()
                        ? null
                        : "case when {0} + 0 between -9223372036854775808 and 9223372036854775807 then cast({0} as integer) when {0} is not null then abs(-9223372036854775808) end";
            case TRUNCATE, CEIL, FLOOR ->
                kind == Kind.DOUBLE ? null : StandardSql.template(operator).replace("{0}", asRead("{0}"));
            // Its round(2.675, 2) sees a double just below the half.
            case ROUND ->
                "case when typeof({0}) = 'integer' then {0} else round(" + asRead("{0} * power(10, {1})")
                        + ") / power(10, {1}) end";
            case REPEAT -> "replace(hex(zeroblob({1})), '00', {0})";
            case NUMBER_TEXT -> kind.isInteger() ? "cast({0} as text)" : DECIMAL_TEXT;
            case TIME_TEXT ->
                kind == Kind.LOCAL_DATE
                        ? "date(" + SECONDS + ")"
                        : "strftime('%Y-%m-%dT%H:%M:%S', " + SECONDS + ") || " + FRACTION;
            case PARSE_WHOLE -> parsedNumber("substr({0}, 2) not glob '*[^0-9]*'");
            case PARSE_DECIMAL ->
                parsedNumber("substr({0}, 2) not glob '*[^0-9.]*' and {0} not glob '*.*.*' and {0} not glob '[+-].*'");
            case PARSE_DATE ->
                "case when {0} glob '[0-9]*' and date({0}, '+0 days') = {0} and {0} not glob '0000*' then date({0}) end";
            case PARSE_DATE_TIME ->
                "case when " + IS_DATE_TIME + " then datetime(substr({0}, 1, 19)) || " + FRACTION + " end";
            case TO_DATE_TIME ->
                switch (kind) {
                    case LOCAL_DATE -> "datetime({0}, 'start of day')";
                    case LOCAL_TIME -> "'2000-01-02 ' || {0}";
                    default -> "{0}";
                };
            case TO_DATE -> "date(" + SECONDS + ")";
            case TO_TIME -> "time(" + SECONDS + ") || " + FRACTION;
            case TO_INSTANT -> "{0}";
            case YEAR -> part("%Y");
            case MONTH -> part("%m");
            case DAY_OF_MONTH -> part("%d");
            case DAY_OF_WEEK -> part("%u");
            case DAY_OF_YEAR -> part("%j");
            case HOUR -> part("%H");
            case MINUTE -> part("%M");
            case SECOND -> part("%S");
            case START_OF_YEAR, START_OF_MONTH, START_OF_DAY ->
                "datetime(" + SECONDS + ", 'start of " + StandardFunctions.unitOf(operator) + "')";
            case START_OF_WEEK -> "datetime(" + SECONDS + ", 'start of day', '-6 days', 'weekday 1')";
            case START_OF_HOUR -> "strftime('%Y-%m-%d %H:00:00', " + SECONDS + ")";
            case START_OF_MINUTE -> "strftime('%Y-%m-%d %H:%M:00', " + SECONDS + ")";
            case START_OF_SECOND -> "datetime(" + SECONDS + ")";
            case ADD_MONTHS -> "datetime(" + SECONDS + ", {1} || ' months', 'floor') || " + FRACTION;
            case ADD_SECONDS -> "datetime(" + SECONDS + ", {1} || ' seconds') || " + FRACTION;
            case MICROS_BETWEEN -> EPOCH_MICROS.replace("{0}", "{1}") + " - " + EPOCH_MICROS;
            case NOW -> withoutZeros("strftime('%Y-%m-%d %H:%M:%f', 'now')");
            case JSON_AT -> "nullif({0} -> {1}, 'null')";
            case JSON_TEXT_AT -> json("'text'");
            case JSON_DECIMAL_AT -> json("'integer', 'real'");
            case JSON_DOUBLE_AT -> "cast(" + json("'integer', 'real'") + " as real)";
            case JSON_BOOLEAN_AT -> json("'true', 'false'");
            case GREATEST -> "max";
            case LEAST -> "min";
            case STRING_CONCAT -> "group_concat({0}, {1} order by {2})";
            // Distinct texts can only be joined by commas, so their own are escaped while those are replaced.
            case STRING_CONCAT_DISTINCT ->
                "replace(replace(replace(group_concat(distinct " + escaped("{0}") + " order by {0}), ',', "
                        + escaped("{1}") + "), '!c', ','), '!e', '!')";
            default -> null;
        };
    }

    /** Returns a decimal with the 15 digits that are read of it, since 0.29 * 100 is just below 29 in doubles. */
    private static String asRead(String decimal) {
        return "case typeof(" + decimal + ") when 'real' then cast(printf('%.14e', " + decimal + ") as real) else "
                + decimal + " end";
    }

    private static String withoutZeros(String text) {
        return "rtrim(rtrim(" + text + ", '0'), '.')";
    }

    private static String parsedNumber(String middle) {
        return "case when {0} glob '[0-9+-]*' and {0} glob '*[0-9]' and " + middle + " then cast({0} as numeric) end";
    }

    private static String part(String format) {
        return "cast(strftime('" + format + "', " + SECONDS + ") as integer)";
    }

    private static String json(String types) {
        return "case when json_type({0}, {1}) in (" + types + ") then json_extract({0}, {1}) end";
    }

    private static String escaped(String text) {
        return "replace(replace(" + text + ", '!', '!e'), ',', '!c')";
    }
}
