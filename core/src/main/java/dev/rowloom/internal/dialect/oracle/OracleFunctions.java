package dev.rowloom.internal.dialect.oracle;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.Kind;
import org.jspecify.annotations.Nullable;

/** Oracle's functions of text, numbers, times and JSON: rendered, not run. */
final class OracleFunctions {

    private OracleFunctions() {}

    static @Nullable String template(Operator operator, Kind kind) {
        return switch (operator) {
            case TO_INT -> "cast({0} as number(10))";
            case CEIL -> "ceil({0})";
            case WHOLE_QUOTIENT -> "trunc({0} / {1})";
            case REPEAT -> "rpad({0}, {1}, {0})";
            case NUMBER_TEXT ->
                "rtrim(to_char({0}, 'FM99999999999999999999999999999990.999999999999999999999999999999'), '.')";
            case TIME_TEXT ->
                kind == Kind.LOCAL_DATE
                        ? "to_char({0}, 'YYYY-MM-DD')"
                        : "rtrim(rtrim(to_char({0}, 'YYYY-MM-DD\"T\"HH24:MI:SS.FF6'), '0'), '.')";
            case TO_DATE_TIME -> kind == Kind.INSTANT ? "sys_extract_utc({0})" : "cast({0} as timestamp)";
            case TO_DATE -> "trunc({0})";
            case TO_INSTANT -> "from_tz({0}, 'UTC')";
            case SECOND -> "floor(extract(second from {0}))";
            case DAY_OF_WEEK -> "trunc({0}) - trunc({0}, 'IW') + 1";
            case DAY_OF_YEAR -> "to_number(to_char({0}, 'DDD'))";
            case START_OF_YEAR -> truncated("YYYY");
            case START_OF_MONTH -> truncated("MM");
            case START_OF_WEEK -> truncated("IW");
            case START_OF_DAY -> truncated("DD");
            case START_OF_HOUR -> truncated("HH24");
            case START_OF_MINUTE -> truncated("MI");
            case START_OF_SECOND -> "{0} - numtodsinterval(mod(extract(second from {0}), 1), 'SECOND')";
            case ADD_SECONDS ->
                "{0} + numtodsinterval(trunc({1} / 86400), 'DAY') + numtodsinterval(mod({1}, 86400), 'SECOND')";
            case MICROS_BETWEEN ->
                "(((extract(day from {1} - {0}) * 24 + extract(hour from {1} - {0})) * 60 + extract(minute from {1} - {0})) * 60 + extract(second from {1} - {0})) * 1000000";
            case NOW -> "systimestamp";
            case NEXT_VALUE -> "{0}.nextval";
            case CURRENT_VALUE -> "{0}.currval";
            case STRING_CONCAT ->
                "substr(listagg(nvl2({0}, {1} || {0}, null)) within group (order by {2}), nvl(length({1}), 0) + 1)";
            case STRING_CONCAT_DISTINCT -> throw refusal("stringConcatDistinct(..)");
            // Its add_months moves the last day of a month to the last of another, and an interval fails there.
            case ADD_MONTHS -> throw refusal("plus(..) or minus(..) with months or years");
            case TO_TIME -> throw refusal("a function that gives a LOCAL_TIME");
            case PARSE_WHOLE, PARSE_DECIMAL, PARSE_DATE, PARSE_DATE_TIME -> throw refusal("a conversion from text");
            case JSON_AT, JSON_TEXT_AT, JSON_DECIMAL_AT, JSON_DOUBLE_AT, JSON_BOOLEAN_AT ->
                throw refusal("extract(..) from JSON");
            default -> null;
        };
    }

    private static String truncated(String unit) {
        return "cast(trunc({0}, '" + unit + "') as timestamp)";
    }

    private static UnsupportedFeatureException refusal(String feature) {
        return new UnsupportedFeatureException(
                "ORACLE cannot run " + feature + " as the other engines do. Use a fragment.");
    }
}
