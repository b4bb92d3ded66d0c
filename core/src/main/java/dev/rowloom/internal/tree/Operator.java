package dev.rowloom.internal.tree;

/** What an {@link Operation} does. Its SQL is in the dialects. */
public enum Operator {
    AND(Form.PREDICATE, Nulls.PARTIAL),
    OR(Form.PREDICATE, Nulls.PARTIAL),
    NOT(Form.PREDICATE, Nulls.STRICT),
    TRUE(Form.PREDICATE, Nulls.NEVER),
    FALSE(Form.PREDICATE, Nulls.NEVER),
    /** Its operand if the connection allows empty strings, else skipped. */
    IF_EMPTY_ALLOWED(Form.PREDICATE, Nulls.STRICT),
    /** Its first operand, or its second if the first is skipped. */
    UNLESS_SKIPPED(Form.PREDICATE, Nulls.STRICT),

    EQ(Form.COMPARISON, Nulls.STRICT),
    NE(Form.COMPARISON, Nulls.STRICT),
    GT(Form.COMPARISON, Nulls.STRICT),
    GE(Form.COMPARISON, Nulls.STRICT),
    LT(Form.COMPARISON, Nulls.STRICT),
    LE(Form.COMPARISON, Nulls.STRICT),
    IS(Form.COMPARISON, Nulls.NEVER),
    IS_NOT(Form.COMPARISON, Nulls.NEVER),
    BETWEEN(Form.COMPARISON, Nulls.PARTIAL),
    IN_LIST(Form.COMPARISON, Nulls.STRICT),
    /** An {@code in} with no values, which is false. */
    IN_NOTHING(Form.PREDICATE, Nulls.NEVER),
    IN_QUERY(Form.PREDICATE, Nulls.PARTIAL),
    EXISTS(Form.PREDICATE, Nulls.NEVER),
    /** Whether a row passes the condition that its subquery selects. It is skipped if that is. */
    SOME(Form.PREDICATE, Nulls.NEVER),
    /** Whether its operand is false or null. It is skipped if that is. */
    NOT_TRUE(Form.PREDICATE, Nulls.NEVER),
    /** Whether a table's row is one of a paged subquery's, which selects its stand-in. The row's key comes last. */
    AMONG(Form.PREDICATE, Nulls.NEVER),
    /** Whether a table's row has a link: a row of the subquery. */
    LINKED(Form.PREDICATE, Nulls.NEVER),
    /** Whether two documents, each followed by a path, have equal values there. */
    JSON_PATH_EQ(Form.PREDICATE, Nulls.NEVER),
    IS_NULL(Form.PREDICATE, Nulls.NEVER),
    IS_NOT_NULL(Form.PREDICATE, Nulls.NEVER),

    EQ_INSENSITIVE(Form.PREDICATE, Nulls.STRICT),
    /** LIKE with the user's own pattern, where a backslash escapes. */
    LIKE(Form.PREDICATE, Nulls.STRICT),
    LIKE_INSENSITIVE(Form.PREDICATE, Nulls.STRICT),
    /** LIKE with a pattern around {@link #ESCAPE_LIKE}, which uses the dialect's escape character. */
    LIKE_ESCAPED(Form.PREDICATE, Nulls.STRICT),
    LIKE_ESCAPED_INSENSITIVE(Form.PREDICATE, Nulls.STRICT),
    ESCAPE_LIKE(Form.VALUE, Nulls.STRICT),
    CONCAT(Form.VALUE, Nulls.STRICT),
    COLLATE(Form.VALUE, Nulls.STRICT),
    /** A decimal without the digits that are never read of it. */
    SHOWN_DIGITS(Form.VALUE, Nulls.STRICT),
    UUID_TEXT(Form.VALUE, Nulls.STRICT),
    LOWER(Form.VALUE, Nulls.STRICT),
    UPPER(Form.VALUE, Nulls.STRICT),
    TRIM(Form.VALUE, Nulls.STRICT),
    LENGTH(Form.VALUE, Nulls.STRICT),

    ADD(Form.VALUE, Nulls.STRICT),
    SUBTRACT(Form.VALUE, Nulls.STRICT),
    MULTIPLY(Form.VALUE, Nulls.STRICT),
    DIVIDE(Form.VALUE, Nulls.STRICT),
    MODULO(Form.VALUE, Nulls.STRICT),
    NEGATE(Form.VALUE, Nulls.STRICT),
    ABS(Form.VALUE, Nulls.STRICT),
    TO_BIGINT(Form.VALUE, Nulls.STRICT),
    TO_DECIMAL(Form.VALUE, Nulls.STRICT),
    TO_DOUBLE(Form.VALUE, Nulls.STRICT),

    COALESCE(Form.VALUE, Nulls.FIRST_VALUE),
    /** The second operand, or null if the first is. */
    UNLESS_NULL(Form.VALUE, Nulls.STRICT),
    /** The second operand, or null unless the first holds. */
    WHEN(Form.VALUE, Nulls.PARTIAL),
    ROW(Form.VALUE, Nulls.PARTIAL),
    ROW_NUMBER(Form.VALUE, Nulls.NEVER),
    /** 1 if the operand is null, else 0. */
    NULL_RANK(Form.VALUE, Nulls.NEVER),
    /** The operand of a query's only row, and an error if it has several. */
    ONLY_VALUE(Form.AGGREGATE, Nulls.EMPTY_GROUP),

    /** The operand in any row of its group, for a type that cannot be a group key. */
    ANY_VALUE(Form.AGGREGATE, Nulls.EMPTY_GROUP),

    COUNT_ALL(Form.AGGREGATE, Nulls.NEVER),
    COUNT(Form.AGGREGATE, Nulls.NEVER),
    COUNT_DISTINCT(Form.AGGREGATE, Nulls.NEVER),
    SUM(Form.AGGREGATE, Nulls.EMPTY_GROUP),
    AVERAGE(Form.AGGREGATE, Nulls.EMPTY_GROUP),
    MIN(Form.AGGREGATE, Nulls.EMPTY_GROUP),
    MAX(Form.AGGREGATE, Nulls.EMPTY_GROUP);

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
        EMPTY_GROUP
    }

    private final Form form;
    private final Nulls nulls;

    Operator(Form form, Nulls nulls) {
        this.form = form;
        this.nulls = nulls;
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
