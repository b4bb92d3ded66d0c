package dev.rowloom.internal.dialect;

import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.Kind;

/** How each operator is written unless a dialect says otherwise. The renderer writes the chains and the lists. */
public final class StandardSql {

    private StandardSql() {}

    /**
     * Spells a division or an average for an engine that keeps about as many decimals as the dividend has. A cast could
     * clamp large values, so it multiplies by a long 1.
     */
    public static String widened(Operator operator, Kind kind) {
        return kind == Kind.DOUBLE
                ? template(operator)
                : template(operator).replace("{0}", "{0} * 1." + "0".repeat(24));
    }

    public static String template(Operator operator) {
        return switch (operator) {
            case NOT -> "not {0}";
            case TRUE -> "1 = 1";
            case FALSE -> "1 = 0";
            case EQ -> "{0} = {1}";
            case NE -> "{0} <> {1}";
            case GT -> "{0} > {1}";
            case GE -> "{0} >= {1}";
            case LT -> "{0} < {1}";
            case LE -> "{0} <= {1}";
            case IS -> "{0} is not distinct from {1}";
            case IS_NOT -> "{0} is distinct from {1}";
            case BETWEEN -> "{0} between {1} and {2}";
            case IN_QUERY -> "{0} in {1}";
            case EXISTS -> "exists {0}";
            case IS_NULL -> "{0} is null";
            case IS_NOT_NULL -> "{0} is not null";
            case EQ_INSENSITIVE -> "lower({0}) = lower({1})";
            case LIKE -> "{0} like {1} escape '\\'";
            case LIKE_INSENSITIVE -> "lower({0}) like lower({1}) escape '\\'";
            case LIKE_ESCAPED -> "{0} like {1} escape '!'";
            case LIKE_ESCAPED_INSENSITIVE -> "lower({0}) like lower({1}) escape '!'";
            case ESCAPE_LIKE -> "replace(replace(replace({0}, '!', '!!'), '%', '!%'), '_', '!_')";
            case EXACT_TEXT, CODE_POINTS, RECOMPUTED -> "({0})";
            case COLLATE -> "{0} collate {1}";
            case ENUM_TEXT -> "{0}";
            case UUID_TEXT -> "lower({0})";
            case SHOWN_DIGITS -> "cast({0} as decimal(65, 30))";
            case LOWER -> "lower({0})";
            case UPPER -> "upper({0})";
            case TRIM -> "trim({0})";
            case LENGTH -> "char_length({0})";
            case ADD -> "{0} + {1}";
            case SUBTRACT -> "{0} - {1}";
            case MULTIPLY -> "{0} * {1}";
            case DIVIDE -> "{0} / {1}";
            case MODULO -> "mod({0}, {1})";
            case NEGATE -> "-({0})";
            case ABS -> "abs({0})";
            case TO_BIGINT -> "cast({0} as bigint)";
            case TO_DECIMAL -> "cast({0} as decimal(19))";
            case TO_DOUBLE -> "cast({0} as double precision)";
            case COALESCE -> "coalesce({0}, {1})";
            case UNLESS_NULL -> "case when {0} is not null then {1} end";
            case NULL_RANK -> "case when {0} is null then 1 else 0 end";
            case ROW_NUMBER -> "row_number()";
            case COUNT_ALL -> "count(*)";
            case COUNT -> "count({0})";
            case COUNT_DISTINCT -> "count(distinct {0})";
            case SUM -> "sum({0})";
            case AVERAGE -> "avg({0})";
            case MIN, ANY_VALUE -> "min({0})";
            case MAX -> "max({0})";
            default -> StandardFunctions.template(operator);
        };
    }
}
