package dev.rowloom.internal.dialect;

import dev.rowloom.internal.tree.Operator;
import java.util.Locale;

/** How each function of text, numbers, times and windows is written unless a dialect says otherwise. */
public final class StandardFunctions {

    private StandardFunctions() {}

    /** Returns the unit that a part or a truncation of a time is named after. */
    public static String unitOf(Operator operator) {
        return operator.name().replace("START_OF_", "").toLowerCase(Locale.ROOT);
    }

    static String template(Operator operator) {
        return switch (operator) {
            case TO_INT -> "cast({0} as integer)";
            case TRUNCATE -> "trunc({0})";
            case ROUND -> "round({0}, {1})";
            case CEIL -> "ceiling({0})";
            case FLOOR -> "floor({0})";
            case SIGN -> "sign({0})";
            case POWER -> "power({0}, {1})";
            case SQRT -> "sqrt({0})";
            case LN -> "ln({0})";
            case EXP -> "exp({0})";
            case WHOLE_QUOTIENT -> "{0} / {1}";
            case TAKE -> "substr({0}, 1, {1})";
            case DROP -> "substr({0}, {1} + 1)";
            case INDEX_OF -> "instr({0}, {1}) - 1";
            case REPLACE -> "replace({0}, {1}, {2})";
            case TRIM_LEFT -> "ltrim({0})";
            case TRIM_RIGHT -> "rtrim({0})";
            case REPEAT -> "repeat({0}, {1})";
            case TO_DATE -> "cast({0} as date)";
            case TO_TIME -> "cast({0} as time(6))";
            case YEAR, MONTH, HOUR, MINUTE, SECOND -> "extract(" + unitOf(operator) + " from {0})";
            case DAY_OF_MONTH -> "extract(day from {0})";
            case START_OF_YEAR,
                    START_OF_MONTH,
                    START_OF_WEEK,
                    START_OF_DAY,
                    START_OF_HOUR,
                    START_OF_MINUTE,
                    START_OF_SECOND -> "date_trunc('" + unitOf(operator) + "', {0})";
            case NEXT_VALUE -> "next value for {0}";
            case CURRENT_VALUE -> "current value for {0}";
            case NULL_IF -> "nullif({0}, {1})";
            // The renderer adds their operands, of which there may be any number.
            case GREATEST -> "greatest";
            case LEAST -> "least";
            case RANK -> "rank()";
            case DENSE_RANK -> "dense_rank()";
            case PERCENT_RANK -> "percent_rank()";
            case CUME_DIST -> "cume_dist()";
            case NTILE -> "ntile({0})";
            case LAG -> "lag({0}, {1})";
            case LEAD -> "lead({0}, {1})";
            case FIRST_VALUE -> "first_value({0})";
            case LAST_VALUE -> "last_value({0})";
            case SUM_DISTINCT -> "sum(distinct {0})";
            case AVERAGE_DISTINCT -> "avg(distinct {0})";
            default -> throw new IllegalStateException(operator + " has no standard template");
        };
    }
}
