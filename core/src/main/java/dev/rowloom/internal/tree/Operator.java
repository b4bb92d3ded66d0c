package dev.rowloom.internal.tree;

/** What an {@link Operation} does. Its SQL is in the dialects. A constant can be renamed, but must keep its {@link #code}. */
public enum Operator {
    AND("AND", Form.PREDICATE, Nulls.PARTIAL),
    OR("OR", Form.PREDICATE, Nulls.PARTIAL),
    NOT("NOT", Form.PREDICATE, Nulls.STRICT),
    TRUE("TRUE", Form.PREDICATE, Nulls.NEVER),
    FALSE("FALSE", Form.PREDICATE, Nulls.NEVER),
    /** Its operand if the connection allows empty strings, else skipped. */
    IF_EMPTY_ALLOWED("IF_EMPTY_ALLOWED", Form.PREDICATE, Nulls.STRICT),
    /** Its first operand, or its second if the first is skipped. */
    UNLESS_SKIPPED("UNLESS_SKIPPED", Form.PREDICATE, Nulls.STRICT),

    EQ("EQ", Form.COMPARISON, Nulls.STRICT),
    NE("NE", Form.COMPARISON, Nulls.STRICT),
    GT("GT", Form.COMPARISON, Nulls.STRICT),
    GE("GE", Form.COMPARISON, Nulls.STRICT),
    LT("LT", Form.COMPARISON, Nulls.STRICT),
    LE("LE", Form.COMPARISON, Nulls.STRICT),
    IS("IS", Form.COMPARISON, Nulls.NEVER),
    IS_NOT("IS_NOT", Form.COMPARISON, Nulls.NEVER),
    BETWEEN("BETWEEN", Form.COMPARISON, Nulls.PARTIAL),
    IN_LIST("IN_LIST", Form.COMPARISON, Nulls.STRICT),
    /** Whether a {@link #ROW} of columns equals one of the rows of values that follow it. */
    IN_ROWS("IN_ROWS", Form.PREDICATE, Nulls.PARTIAL),
    /** An {@code in} with no values, which is false. */
    IN_NOTHING("IN_NOTHING", Form.PREDICATE, Nulls.NEVER),
    IN_QUERY("IN_QUERY", Form.PREDICATE, Nulls.PARTIAL),
    EXISTS("EXISTS", Form.PREDICATE, Nulls.NEVER),
    /** Whether a row passes the condition that its subquery selects, and any further operand holds. It is skipped if the first is. */
    SOME("SOME", Form.PREDICATE, Nulls.NEVER),
    /** Whether its operand is false or null. It is skipped if that is. */
    NOT_TRUE("NOT_TRUE", Form.PREDICATE, Nulls.NEVER),
    /** Whether a table's row is one of a paged subquery's, which selects its stand-in. The row's key comes last. */
    AMONG("AMONG", Form.PREDICATE, Nulls.NEVER),
    /** Whether a table's row has a link: a row of the subquery. */
    LINKED("LINKED", Form.PREDICATE, Nulls.NEVER),
    /** Whether two documents, each followed by a path, have equal values there. */
    JSON_PATH_EQ("JSON_PATH_EQ", Form.PREDICATE, Nulls.NEVER),
    IS_NULL("IS_NULL", Form.PREDICATE, Nulls.NEVER),
    IS_NOT_NULL("IS_NOT_NULL", Form.PREDICATE, Nulls.NEVER),

    /** Whether two texts have the same characters, whatever their collation. */
    SAME_TEXT("SAME_TEXT", Form.PREDICATE, Nulls.STRICT),
    /** A text that {@code in} finds only among those with the same characters. */
    EXACT_TEXT("EXACT_TEXT", Form.VALUE, Nulls.STRICT),
    /** What groups and sorts a text by its code points, whatever its collation. It is never read. */
    CODE_POINTS("CODE_POINTS", Form.VALUE, Nulls.STRICT),
    /** An error with {@link Conflict#HIDDEN_ROW}. Its operand, a column, keeps the engine from raising it ahead of time. */
    REFUSE_HIDDEN_ROW("REFUSE_HIDDEN_ROW", Form.VALUE, Nulls.NEVER),
    EQ_INSENSITIVE("EQ_INSENSITIVE", Form.PREDICATE, Nulls.STRICT),
    /** LIKE with the user's own pattern, where a backslash escapes. */
    LIKE("LIKE", Form.PREDICATE, Nulls.STRICT),
    LIKE_INSENSITIVE("LIKE_INSENSITIVE", Form.PREDICATE, Nulls.STRICT),
    /** LIKE with a pattern around {@link #ESCAPE_LIKE}, which uses the dialect's escape character. */
    LIKE_ESCAPED("LIKE_ESCAPED", Form.PREDICATE, Nulls.STRICT),
    LIKE_ESCAPED_INSENSITIVE("LIKE_ESCAPED_INSENSITIVE", Form.PREDICATE, Nulls.STRICT),
    ESCAPE_LIKE("ESCAPE_LIKE", Form.VALUE, Nulls.STRICT),
    CONCAT("CONCAT", Form.VALUE, Nulls.STRICT),
    COLLATE("COLLATE", Form.VALUE, Nulls.STRICT),
    /** Its operand, computed anew even if the query sorts by an equal expression. */
    RECOMPUTED("RECOMPUTED", Form.VALUE, Nulls.STRICT),
    /** A decimal without the digits that are never read of it. */
    SHOWN_DIGITS("SHOWN_DIGITS", Form.VALUE, Nulls.STRICT),
    UUID_TEXT("UUID_TEXT", Form.VALUE, Nulls.STRICT),
    LOWER("LOWER", Form.VALUE, Nulls.STRICT),
    UPPER("UPPER", Form.VALUE, Nulls.STRICT),
    TRIM("TRIM", Form.VALUE, Nulls.STRICT),
    LENGTH("LENGTH", Form.VALUE, Nulls.STRICT),

    ADD("ADD", Form.VALUE, Nulls.STRICT),
    SUBTRACT("SUBTRACT", Form.VALUE, Nulls.STRICT),
    MULTIPLY("MULTIPLY", Form.VALUE, Nulls.STRICT),
    DIVIDE("DIVIDE", Form.VALUE, Nulls.STRICT),
    MODULO("MODULO", Form.VALUE, Nulls.STRICT),
    NEGATE("NEGATE", Form.VALUE, Nulls.STRICT),
    ABS("ABS", Form.VALUE, Nulls.STRICT),
    TO_BIGINT("TO_BIGINT", Form.VALUE, Nulls.STRICT),
    TO_DECIMAL("TO_DECIMAL", Form.VALUE, Nulls.STRICT),
    TO_DOUBLE("TO_DOUBLE", Form.VALUE, Nulls.STRICT),

    TO_INT("TO_INT", Form.VALUE, Nulls.STRICT),
    /** A number without its fraction, of the same type. */
    TRUNCATE("TRUNCATE", Form.VALUE, Nulls.STRICT),
    /** A decimal with as many digits of fraction as the second operand, a literal, says. Halves go away from zero. */
    ROUND("ROUND", Form.VALUE, Nulls.STRICT),
    CEIL("CEIL", Form.VALUE, Nulls.STRICT),
    FLOOR("FLOOR", Form.VALUE, Nulls.STRICT),
    SIGN("SIGN", Form.VALUE, Nulls.STRICT),
    POWER("POWER", Form.VALUE, Nulls.STRICT),
    SQRT("SQRT", Form.VALUE, Nulls.STRICT),
    LN("LN", Form.VALUE, Nulls.STRICT),
    EXP("EXP", Form.VALUE, Nulls.STRICT),
    /** The quotient of two integers, cut towards zero. */
    WHOLE_QUOTIENT("WHOLE_QUOTIENT", Form.VALUE, Nulls.STRICT),

    /** So many code points from the start. The count is not negative. */
    TAKE("TAKE", Form.VALUE, Nulls.STRICT),
    /** What follows so many code points. The count is not negative. */
    DROP("DROP", Form.VALUE, Nulls.STRICT),
    INDEX_OF("INDEX_OF", Form.VALUE, Nulls.STRICT),
    REPLACE("REPLACE", Form.VALUE, Nulls.STRICT),
    TRIM_LEFT("TRIM_LEFT", Form.VALUE, Nulls.STRICT),
    TRIM_RIGHT("TRIM_RIGHT", Form.VALUE, Nulls.STRICT),
    /** A text so many times, and empty for a count below 1. */
    REPEAT("REPEAT", Form.VALUE, Nulls.STRICT),

    /** An integer or a decimal in plain digits, with no trailing zeros in its fraction. */
    NUMBER_TEXT("NUMBER_TEXT", Form.VALUE, Nulls.STRICT),
    /** A date, or a date and time, in ISO form with no trailing zeros in its fraction. */
    TIME_TEXT("TIME_TEXT", Form.VALUE, Nulls.STRICT),
    /** The decimal that a sign and digits stand for, and null for any other text. */
    PARSE_WHOLE("PARSE_WHOLE", Form.VALUE, Nulls.ANYTIME),
    PARSE_DECIMAL("PARSE_DECIMAL", Form.VALUE, Nulls.ANYTIME),
    PARSE_DATE("PARSE_DATE", Form.VALUE, Nulls.ANYTIME),
    PARSE_DATE_TIME("PARSE_DATE_TIME", Form.VALUE, Nulls.ANYTIME),

    /** A date at midnight, a time on some day far from the calendar's ends, or an instant in UTC. */
    TO_DATE_TIME("TO_DATE_TIME", Form.VALUE, Nulls.STRICT),
    // From here on a time operand is a date and time. The parts of a date also take a date.
    TO_DATE("TO_DATE", Form.VALUE, Nulls.STRICT),
    TO_TIME("TO_TIME", Form.VALUE, Nulls.STRICT),
    TO_INSTANT("TO_INSTANT", Form.VALUE, Nulls.STRICT),
    YEAR("YEAR", Form.VALUE, Nulls.STRICT),
    MONTH("MONTH", Form.VALUE, Nulls.STRICT),
    DAY_OF_MONTH("DAY_OF_MONTH", Form.VALUE, Nulls.STRICT),
    DAY_OF_WEEK("DAY_OF_WEEK", Form.VALUE, Nulls.STRICT),
    DAY_OF_YEAR("DAY_OF_YEAR", Form.VALUE, Nulls.STRICT),
    HOUR("HOUR", Form.VALUE, Nulls.STRICT),
    MINUTE("MINUTE", Form.VALUE, Nulls.STRICT),
    SECOND("SECOND", Form.VALUE, Nulls.STRICT),
    START_OF_YEAR("START_OF_YEAR", Form.VALUE, Nulls.STRICT),
    START_OF_MONTH("START_OF_MONTH", Form.VALUE, Nulls.STRICT),
    START_OF_WEEK("START_OF_WEEK", Form.VALUE, Nulls.STRICT),
    START_OF_DAY("START_OF_DAY", Form.VALUE, Nulls.STRICT),
    START_OF_HOUR("START_OF_HOUR", Form.VALUE, Nulls.STRICT),
    START_OF_MINUTE("START_OF_MINUTE", Form.VALUE, Nulls.STRICT),
    START_OF_SECOND("START_OF_SECOND", Form.VALUE, Nulls.STRICT),
    ADD_MONTHS("ADD_MONTHS", Form.VALUE, Nulls.STRICT),
    ADD_SECONDS("ADD_SECONDS", Form.VALUE, Nulls.STRICT),
    /** The microseconds from the first operand to the second. */
    MICROS_BETWEEN("MICROS_BETWEEN", Form.VALUE, Nulls.STRICT),
    NOW("NOW", Form.VALUE, Nulls.NEVER),

    // What a document has at a path, or null if that is missing, JSON's null or of another type.
    JSON_AT("JSON_AT", Form.VALUE, Nulls.ANYTIME),
    JSON_TEXT_AT("JSON_TEXT_AT", Form.VALUE, Nulls.ANYTIME),
    JSON_DECIMAL_AT("JSON_DECIMAL_AT", Form.VALUE, Nulls.ANYTIME),
    JSON_DOUBLE_AT("JSON_DOUBLE_AT", Form.VALUE, Nulls.ANYTIME),
    JSON_BOOLEAN_AT("JSON_BOOLEAN_AT", Form.VALUE, Nulls.ANYTIME),
    /** The third operand, which is read from the first element at a path, if the document has an array there. */
    IF_JSON_ARRAY("IF_JSON_ARRAY", Form.VALUE, Nulls.ANYTIME),

    /** The label of an enum as plain text. */
    ENUM_TEXT("ENUM_TEXT", Form.VALUE, Nulls.STRICT),
    /** The place of an enum's label among those of its type, or null if it is none of them. */
    ENUM_RANK("ENUM_RANK", Form.VALUE, Nulls.ANYTIME),

    ARRAY_CONTAINS("ARRAY_CONTAINS", Form.COMPARISON, Nulls.STRICT),
    ARRAY_OVERLAPS("ARRAY_OVERLAPS", Form.COMPARISON, Nulls.STRICT),
    ARRAY_LENGTH("ARRAY_LENGTH", Form.VALUE, Nulls.STRICT),

    NEXT_VALUE("NEXT_VALUE", Form.VALUE, Nulls.NEVER),
    CURRENT_VALUE("CURRENT_VALUE", Form.VALUE, Nulls.NEVER),

    /** Pairs of a condition and a result, and then perhaps the result for all other rows. */
    CASE("CASE", Form.VALUE, Nulls.BRANCHES),
    /** A subject, pairs of a value and a result, and then perhaps the result for all other rows. */
    CASE_ON("CASE_ON", Form.VALUE, Nulls.BRANCHES),
    /** What an aggregate is given: the second operand where the first holds or is skipped, and null elsewhere. */
    FILTERED("FILTERED", Form.VALUE, Nulls.ANYTIME),
    NULL_IF("NULL_IF", Form.VALUE, Nulls.ANYTIME),
    GREATEST("GREATEST", Form.VALUE, Nulls.STRICT),
    LEAST("LEAST", Form.VALUE, Nulls.STRICT),

    RANK("RANK", Form.VALUE, Nulls.NEVER),
    DENSE_RANK("DENSE_RANK", Form.VALUE, Nulls.NEVER),
    PERCENT_RANK("PERCENT_RANK", Form.VALUE, Nulls.NEVER),
    CUME_DIST("CUME_DIST", Form.VALUE, Nulls.NEVER),
    NTILE("NTILE", Form.VALUE, Nulls.NEVER),
    LAG("LAG", Form.VALUE, Nulls.ANYTIME),
    LEAD("LEAD", Form.VALUE, Nulls.ANYTIME),
    FIRST_VALUE("FIRST_VALUE", Form.VALUE, Nulls.EMPTY_GROUP),
    LAST_VALUE("LAST_VALUE", Form.VALUE, Nulls.EMPTY_GROUP),

    COALESCE("COALESCE", Form.VALUE, Nulls.FIRST_VALUE),
    /** The second operand, or null if the first is. */
    UNLESS_NULL("UNLESS_NULL", Form.VALUE, Nulls.STRICT),
    /** The second operand, or null unless the first holds. */
    WHEN("WHEN", Form.VALUE, Nulls.PARTIAL),
    ROW("ROW", Form.VALUE, Nulls.PARTIAL),
    ROW_NUMBER("ROW_NUMBER", Form.VALUE, Nulls.NEVER),
    /** 1 if the operand is null, else 0. */
    NULL_RANK("NULL_RANK", Form.VALUE, Nulls.NEVER),
    /** The operand of a query's only row, and an error if it has several. */
    ONLY_VALUE("ONLY_VALUE", Form.AGGREGATE, Nulls.EMPTY_GROUP),

    /** The operand in any row of its group, for a type that cannot be a group key. */
    ANY_VALUE("ANY_VALUE", Form.AGGREGATE, Nulls.EMPTY_GROUP),

    COUNT_ALL("COUNT_ALL", Form.AGGREGATE, Nulls.NEVER),
    COUNT("COUNT", Form.AGGREGATE, Nulls.NEVER),
    COUNT_DISTINCT("COUNT_DISTINCT", Form.AGGREGATE, Nulls.NEVER),
    SUM("SUM", Form.AGGREGATE, Nulls.EMPTY_GROUP),
    AVERAGE("AVERAGE", Form.AGGREGATE, Nulls.EMPTY_GROUP),
    SUM_DISTINCT("SUM_DISTINCT", Form.AGGREGATE, Nulls.EMPTY_GROUP),
    AVERAGE_DISTINCT("AVERAGE_DISTINCT", Form.AGGREGATE, Nulls.EMPTY_GROUP),
    /** Texts, a separator and an {@link FunctionOrder}. */
    STRING_CONCAT("STRING_CONCAT", Form.AGGREGATE, Nulls.EMPTY_GROUP),
    /** Texts and a separator. They are joined in their own order. */
    STRING_CONCAT_DISTINCT("STRING_CONCAT_DISTINCT", Form.AGGREGATE, Nulls.EMPTY_GROUP),
    MIN("MIN", Form.AGGREGATE, Nulls.EMPTY_GROUP),
    MAX("MAX", Form.AGGREGATE, Nulls.EMPTY_GROUP);

    /** Where an operator's result can stand in SQL. */
    public enum Form {
        VALUE,
        AGGREGATE,
        PREDICATE,
        /** A predicate whose operands have one type, so that a column among them types a bound value. */
        COMPARISON
    }

    /** When an operator gives null. */
    public enum Nulls {
        NEVER,
        /** Exactly when an operand is null. */
        STRICT,
        /** Only if an operand is null, but not always then. */
        PARTIAL,
        /** When all operands are null. */
        FIRST_VALUE,
        /** When a group has no value. */
        EMPTY_GROUP,
        /** When the result of the branch that is taken is null, or no branch is. */
        BRANCHES,
        /** Also when no operand is. */
        ANYTIME
    }

    private final String code;
    private final Form form;
    private final Nulls nulls;

    Operator(String code, Form form, Nulls nulls) {
        this.code = code;
        this.form = form;
        this.nulls = nulls;
    }

    /** Returns what stands for it in the hash of a stored cursor. */
    public String code() {
        return code;
    }

    public Form form() {
        return form;
    }

    public Nulls nulls() {
        return nulls;
    }

    public boolean isPredicate() {
        return form == Form.PREDICATE || form == Form.COMPARISON;
    }
}
