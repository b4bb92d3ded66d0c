package dev.rowloom.internal.request;

import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A built-in operator of the filter language.
 *
 * @param operator what it tests, unless its form decides that
 * @param skipsNoValue whether it is the {@code IfValue} twin
 */
record FilterOperator(Form form, Operator operator, boolean negated, boolean skipsNoValue) {

    /** What an operator takes, and which fields have it. */
    enum Form {
        NULL_TEST,
        EQUALITY,
        LIST,
        ORDER,
        RANGE,
        TEXT,
        PATTERN,
        PREFIX,
        SUFFIX,
        INFIX
    }

    static final Map<String, FilterOperator> ALL = all();

    private static Map<String, FilterOperator> all() {
        Map<String, FilterOperator> plain = new LinkedHashMap<>();
        plain.put("equals", of(Form.EQUALITY, Operator.EQ));
        plain.put("notEquals", of(Form.EQUALITY, Operator.NE));
        plain.put("is", of(Form.EQUALITY, Operator.IS));
        plain.put("isNot", of(Form.EQUALITY, Operator.IS_NOT));
        putWithNegation(plain, "in", of(Form.LIST, Operator.IN_LIST));
        plain.put("lessThan", of(Form.ORDER, Operator.LT));
        plain.put("lessOrEqual", of(Form.ORDER, Operator.LE));
        plain.put("greaterThan", of(Form.ORDER, Operator.GT));
        plain.put("greaterOrEqual", of(Form.ORDER, Operator.GE));
        putWithNegation(plain, "equalsInsensitive", of(Form.TEXT, Operator.EQ_INSENSITIVE));
        putWithNegation(plain, "like", of(Form.PATTERN, Operator.LIKE));
        putWithNegation(plain, "likeInsensitive", of(Form.PATTERN, Operator.LIKE_INSENSITIVE));
        putLiteralMatch(plain, "startsWith", Form.PREFIX);
        putLiteralMatch(plain, "endsWith", Form.SUFFIX);
        putLiteralMatch(plain, "contains", Form.INFIX);

        Map<String, FilterOperator> all = new LinkedHashMap<>();
        all.put("isNull", of(Form.NULL_TEST, Operator.IS_NULL));
        all.put("isNotNull", of(Form.NULL_TEST, Operator.IS_NULL).negate());
        all.putAll(plain);
        all.put("between", of(Form.RANGE, Operator.BETWEEN));
        plain.forEach((name, twin) ->
                all.put(name + "IfValue", new FilterOperator(twin.form, twin.operator, twin.negated, true)));
        return Collections.unmodifiableMap(all);
    }

    private static void putLiteralMatch(Map<String, FilterOperator> operators, String name, Form form) {
        putWithNegation(operators, name, of(form, Operator.LIKE_ESCAPED));
        putWithNegation(operators, name + "Insensitive", of(form, Operator.LIKE_ESCAPED_INSENSITIVE));
    }

    private static void putWithNegation(Map<String, FilterOperator> operators, String name, FilterOperator operator) {
        operators.put(name, operator);
        operators.put("not" + Character.toUpperCase(name.charAt(0)) + name.substring(1), operator.negate());
    }

    private static FilterOperator of(Form form, Operator operator) {
        return new FilterOperator(form, operator, false, false);
    }

    private FilterOperator negate() {
        return new FilterOperator(form, operator, true, skipsNoValue);
    }

    boolean suits(ValueType type) {
        Kind kind = type.kind();
        Class<?> java = type.javaType();
        return switch (form) {
            case NULL_TEST -> true;
            case EQUALITY, LIST -> kind.isScalar();
            case ORDER, RANGE ->
                kind.isScalar()
                        && kind != Kind.BOOLEAN
                        && java != Boolean.class
                        && !java.isEnum()
                        && Comparable.class.isAssignableFrom(java);
            case TEXT, PATTERN, PREFIX, SUFFIX, INFIX -> type.adapter() == null && (type.isText() || kind == Kind.UUID);
        };
    }
}
