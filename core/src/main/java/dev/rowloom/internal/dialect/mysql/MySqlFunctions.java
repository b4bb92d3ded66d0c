package dev.rowloom.internal.dialect.mysql;

import dev.rowloom.internal.dialect.StandardSql;
import dev.rowloom.internal.dialect.TextForms;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.Kind;
import org.jspecify.annotations.Nullable;

/** The functions of text, numbers, times and JSON that MySQL and MariaDB share. */
final class MySqlFunctions {

    /** A quotient of doubles counts as a decimal, but would round its halves to even and show an exponent. */
    private static final String EXACT = "cast({0} as decimal(65, 30))";

    /** A double that is too large for a fraction is written with an exponent. */
    private static final String DECIMAL_TEXT = "case when abs({0}) < 1e34 then " + withoutZeros("concat(" + EXACT + ")")
            + " when concat({0}) like '%e%' then concat(" + unclamped("{0}", 0) + ") else "
            + withoutZeros("concat({0} + 0.0)") + " end";

    private static final String JSON = "json_extract({0}, {1})";
    private static final String NUMBERS = "'INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL'";
    private static final String DISTINCT_TEXTS = "group_concat(distinct {1}, {0} order by {0} separator '')";

    private MySqlFunctions() {}

    static @Nullable String template(Operator operator, Kind kind) {
        return switch (operator) {
            // A cast would clamp a number that is too large, where div fails.
            case TO_INT, TO_BIGINT -> kind.isInteger() ? "cast({0} as signed)" : "{0} div 1";
            case TRUNCATE -> "truncate({0}, 0)";
            case ROUND ->
                "case when abs({0}) < 1e34 then round(" + EXACT + ", {1}) else cast({0} as decimal(65, {1}))"
                        + failingIf("abs({0}) >= power(10, 65 - {1})") + " end";
            case WHOLE_QUOTIENT -> "{0} div {1}";
            case INDEX_OF -> "instr(convert({0} using utf8mb4) collate utf8mb4_bin, convert({1} using utf8mb4)) - 1";
            // Unlike a cast, concat gives text that takes the collation of what it is compared with.
            case NUMBER_TEXT -> kind.isInteger() ? "concat({0})" : DECIMAL_TEXT;
            case TIME_TEXT ->
                kind == Kind.LOCAL_DATE
                        ? "date_format({0}, '%Y-%m-%d')"
                        : withoutZeros("date_format({0}, '%Y-%m-%dT%H:%i:%s.%f')");
            case PARSE_WHOLE -> parsed(operator, "decimal(65)");
            case PARSE_DECIMAL -> exact(matching(operator));
            case PARSE_DATE -> parsed(operator, "date");
            case PARSE_DATE_TIME -> parsed(operator, "datetime(6)");
            case TO_DATE_TIME ->
                kind == Kind.LOCAL_TIME ? "timestamp(date '2000-01-02', {0})" : "cast({0} as datetime(6))";
            case TO_INSTANT -> "cast({0} as datetime(6))";
            case DAY_OF_WEEK -> "weekday({0}) + 1";
            case DAY_OF_YEAR -> "dayofyear({0})";
            case START_OF_YEAR -> formatted("%Y-01-01");
            case START_OF_MONTH -> formatted("%Y-%m-01");
            case START_OF_WEEK -> "cast(date({0}) - interval weekday({0}) day as datetime(6))";
            case START_OF_DAY -> formatted("%Y-%m-%d");
            case START_OF_HOUR -> formatted("%Y-%m-%d %H:00:00");
            case START_OF_MINUTE -> formatted("%Y-%m-%d %H:%i:00");
            case START_OF_SECOND -> formatted("%Y-%m-%d %H:%i:%s");
            case ADD_MONTHS -> "timestampadd(month, {1}, {0})";
            case ADD_SECONDS -> "timestampadd(second, {1}, {0})";
            case MICROS_BETWEEN -> "timestampdiff(microsecond, {0}, {1})";
            case NOW -> "utc_timestamp(6)";
            case JSON_AT -> "case when json_type(" + JSON + ") <> 'NULL' then " + JSON + " end";
            case JSON_TEXT_AT -> json("'STRING'");
            case JSON_DECIMAL_AT -> exact(json(NUMBERS));
            case JSON_DOUBLE_AT -> "cast(" + json(NUMBERS) + " as double)";
            case JSON_BOOLEAN_AT -> json("'BOOLEAN'") + " = 'true'";
            case IF_JSON_ARRAY -> "case when json_type(" + JSON + ") = 'ARRAY' then {2} end";
            case AVERAGE_DISTINCT -> StandardSql.widened(operator, kind);
            case STRING_CONCAT ->
                joined("group_concat({1}, {0} order by {2} separator '')", "sum(length(concat({1}, {0})))");
            case STRING_CONCAT_DISTINCT -> joined(DISTINCT_TEXTS, "length(" + DISTINCT_TEXTS + ")");
            default -> null;
        };
    }

    /**
     * A separator cannot be bound, so it goes before each text and the first is cut off. The engine cuts a result that
     * reaches either limit with only a warning, so the position then overflows, which is an error.
     */
    private static String joined(String texts, String bytes) {
        String isCut = bytes + " + 4 > least(@@group_concat_max_len, @@max_allowed_packet)";
        return "substring(" + texts + ", char_length({1}) + 1 + 18446744073709551615 * (" + isCut + "))";
    }

    private static String withoutZeros(String text) {
        return "trim(trailing '.' from trim(trailing '0' from " + text + "))";
    }

    private static String parsed(Operator operator, String type) {
        return "cast(" + matching(operator) + " as " + type + ")";
    }

    private static String matching(Operator operator) {
        // The flag keeps a lower-case t from matching under a collation that ignores case.
        String form = TextForms.of(operator).replace("(?s)", "(?s-i)");
        return "case when convert({0} using utf8mb4) regexp " + form + " then {0} end";
    }

    /** Returns a number as a decimal with the longest fraction that there is. */
    static String exact(String number) {
        return unclamped(number, 30);
    }

    /** A cast gives the largest decimal for any that is larger, with only a warning. */
    private static String unclamped(String number, int scale) {
        String cast = "cast(" + number + " as decimal(65, " + scale + "))";
        return "(" + cast + failingIf("abs(" + cast + ") >= 1e" + (65 - scale)) + ")";
    }

    /** Returns a summand that is 0, or an overflow where the condition holds. */
    private static String failingIf(String condition) {
        return " + 0 * (18446744073709551615 + (" + condition + "))";
    }

    private static String formatted(String format) {
        return "cast(date_format({0}, '" + format + "') as datetime(6))";
    }

    private static String json(String types) {
        return "case when json_type(" + JSON + ") in (" + types + ") then json_unquote(" + JSON + ") end";
    }
}
