package dev.rowloom.internal.dialect.postgresql;

import dev.rowloom.internal.dialect.StandardFunctions;
import dev.rowloom.internal.dialect.StandardSql;
import dev.rowloom.internal.dialect.TextForms;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.Kind;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's functions of text, numbers, times and JSON. */
final class PostgreSqlFunctions {

    private static final String JSON = PostgreSqlEngine.valueAt("{0}", "{1}");

    private PostgreSqlFunctions() {}

    static @Nullable String template(Operator operator, Kind kind) {
        return switch (operator) {
            // A quotient of doubles counts as a decimal, and round takes no double.
            case ROUND -> "round(cast({0} as numeric), {1})";
            case INDEX_OF -> "strpos({0}, {1}) - 1";
            case NUMBER_TEXT ->
                kind.isInteger() ? "cast({0} as text)" : "cast(trim_scale(cast({0} as numeric)) as text)";
            case TIME_TEXT ->
                kind == Kind.LOCAL_DATE
                        ? "to_char(cast({0} as timestamp), 'YYYY-MM-DD')"
                        : "rtrim(rtrim(to_char({0}, 'YYYY-MM-DD\"T\"HH24:MI:SS.US'), '0'), '.')";
            case PARSE_WHOLE, PARSE_DECIMAL -> parsed(operator, "numeric");
            case PARSE_DATE -> parsed(operator, "date");
            case PARSE_DATE_TIME -> parsed(operator, "timestamp");
            case TO_DATE_TIME ->
                switch (kind) {
                    case INSTANT -> "timezone('UTC', {0})";
                    case LOCAL_TIME -> "date '2000-01-02' + {0}";
                    default -> "cast({0} as timestamp)";
                };
            case TO_INSTANT -> "timezone('UTC', {0})";
            case YEAR, MONTH, HOUR, MINUTE -> part(StandardFunctions.unitOf(operator));
            case DAY_OF_MONTH -> part("day");
            case DAY_OF_WEEK -> part("isodow");
            case DAY_OF_YEAR -> part("doy");
            case SECOND -> "cast(floor(extract(second from {0})) as integer)";
            case ADD_MONTHS -> "{0} + {1} * interval '1 month'";
            case ADD_SECONDS -> "{0} + {1} * interval '1 second'";
            case MICROS_BETWEEN -> "cast(extract(epoch from {1} - {0}) * 1000000 as bigint)";
            case NOW -> "statement_timestamp()";
            case JSON_AT -> "nullif(" + JSON + ", 'null')";
            case JSON_TEXT_AT -> json("string") + " #>> '{}'";
            case JSON_DECIMAL_AT -> "cast(" + json("number") + " as numeric)";
            case JSON_DOUBLE_AT -> "cast(" + json("number") + " as double precision)";
            case JSON_BOOLEAN_AT -> "cast(" + json("boolean") + " as boolean)";
            case NEXT_VALUE -> "nextval({0})";
            case CURRENT_VALUE -> "currval({0})";
            case AVERAGE_DISTINCT -> StandardSql.widened(operator, kind);
            case STRING_CONCAT -> "string_agg({0}, {1} order by {2})";
            // It finds distinct values by sorting them. An order of its own could not repeat a bound value.
            case STRING_CONCAT_DISTINCT -> "string_agg(distinct {0}, {1})";
            default -> null;
        };
    }

    private static String parsed(Operator operator, String type) {
        return "cast(substring({0} from " + TextForms.of(operator) + ") as " + type + ")";
    }

    private static String part(String field) {
        return "cast(extract(" + field + " from {0}) as integer)";
    }

    private static String json(String type) {
        return "case when jsonb_typeof(" + JSON + ") = '" + type + "' then " + JSON + " end";
    }
}
