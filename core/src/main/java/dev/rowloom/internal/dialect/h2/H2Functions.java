package dev.rowloom.internal.dialect.h2;

import dev.rowloom.internal.dialect.TextForms;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.Kind;
import org.jspecify.annotations.Nullable;

/** H2's functions of text, numbers, times and JSON. */
final class H2Functions {

    private static final String CODE_POINTS = "'(?s)^.{0,' || {1} || '}'";
    private static final String JSON_TEXT = "cast(({0}){1} as varchar)";
    private static final String JSON_NUMBER = "regexp_substr(" + JSON_TEXT + ", '^[-0-9].*')";

    private H2Functions() {}

    static @Nullable String template(Operator operator, Kind kind) {
        return switch (operator) {
            // H2 counts UTF-16 units, and its patterns match code points.
            case TAKE -> "regexp_substr({0}, " + CODE_POINTS + ")";
            case DROP -> "regexp_replace({0}, " + CODE_POINTS + ", '')";
            case INDEX_OF ->
                "case when locate({1}, {0}) = 0 then -1 else " + length("left({0}, locate({1}, {0}) - 1)") + " end";
            case NUMBER_TEXT ->
                kind.isInteger()
                        ? "cast({0} as varchar)"
                        : withoutZeros("cast(cast({0} as numeric(1000, 500)) as varchar)");
            case TIME_TEXT ->
                kind == Kind.LOCAL_DATE ? "cast({0} as varchar)" : "replace(cast({0} as varchar), ' ', 'T')";
            case PARSE_WHOLE, PARSE_DECIMAL -> parsed(operator, "decfloat");
            case PARSE_DATE -> parsed(operator, "date");
            case PARSE_DATE_TIME -> parsed(operator, "timestamp(6)");
            // A cast to or from a time with a zone would use the session's.
            case TO_DATE_TIME ->
                switch (kind) {
                    case INSTANT -> "cast(replace(cast({0} at time zone 'UTC' as varchar), '+00', '') as timestamp(6))";
                    case LOCAL_TIME -> "timestamp '2000-01-02 00:00:00' + ({0} - time '00:00:00')";
                    default -> "cast({0} as timestamp(6))";
                };
            case TO_INSTANT -> "cast(cast({0} as varchar) || '+00' as timestamp(6) with time zone)";
            case DAY_OF_WEEK -> "extract(iso_day_of_week from {0})";
            case DAY_OF_YEAR -> "extract(day_of_year from {0})";
            case START_OF_WEEK -> "date_trunc(iso_week, {0})";
            case ADD_MONTHS -> "dateadd(month, {1}, {0})";
            case ADD_SECONDS -> "{0} + cast({1} as interval second(18))"; // dateadd takes only 32 bits
            case MICROS_BETWEEN -> "datediff(microsecond, {0}, {1})";
            case NOW -> "current_timestamp(6)";
            case JSON_AT -> "case when " + JSON_TEXT + " <> 'null' then ({0}){1} end";
            case JSON_TEXT_AT -> "stringdecode(regexp_substr(" + JSON_TEXT + ", '(?s)(?<=^\").*(?=\"$)'))";
            case JSON_DECIMAL_AT -> "cast(" + JSON_NUMBER + " as decfloat)";
            case JSON_DOUBLE_AT -> "cast(" + JSON_NUMBER + " as double precision)";
            case JSON_BOOLEAN_AT -> "case " + JSON_TEXT + " when 'true' then true when 'false' then false end";
            case AVERAGE_DISTINCT -> kind == Kind.DOUBLE ? null : "avg(distinct cast({0} as numeric(100, 20)))";
            case STRING_CONCAT -> joined("", "{2}");
            case STRING_CONCAT_DISTINCT -> joined("distinct ", "{0}");
            default -> null;
        };
    }

    /** H2 counts UTF-16 units. In PostgreSQL's mode it replaces all matches only with the flag g, which other modes refuse. */
    static String length(String text) {
        return "char_length(regexp_replace(" + text
                + ", '(?s).', '.', case regexp_replace('aa', 'a', 'b') when 'bb' then 'c' else 'g' end))";
    }

    /** A separator cannot be bound, so it goes before each text and the first is cut off. */
    private static String joined(String distinct, String order) {
        return "substring(listagg(" + distinct + "{1} || {0}, '') within group (order by " + order
                + "), char_length({1}) + 1)";
    }

    private static String withoutZeros(String text) {
        return "rtrim(rtrim(" + text + ", '0'), '.')";
    }

    private static String parsed(Operator operator, String type) {
        return "cast(regexp_substr({0}, " + TextForms.of(operator) + ") as " + type + ")";
    }
}
