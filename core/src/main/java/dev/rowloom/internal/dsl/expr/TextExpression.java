package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Patterns;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Text. */
final class TextExpression extends Expression<String, TextExpr> implements TextExpr {

    TextExpression(Node node) {
        super(node);
    }

    @Override
    TextExpr wrap(Node other) {
        return new TextExpression(other);
    }

    private TextExpr appending(Node text) {
        return wrap(Operation.chain(Operator.CONCAT, ValueType.STRING, List.of(node(), text)));
    }

    private Node pattern(String pattern, String operator) {
        Node bound = bound(pattern, operator);
        if (Patterns.endsInLoneEscape(pattern)) {
            throw new QueryDefinitionException("The pattern of " + operator
                    + "(..) ends with a backslash that escapes nothing. Double it to match a backslash.");
        }
        return bound;
    }

    private Condition matching(Operator operator, Node pattern) {
        return BooleanExpression.test(operator, node(), pattern);
    }

    private Condition matching(Operator operator, boolean anyBefore, Node text, boolean anyAfter) {
        return matching(operator, Patterns.around(text, anyBefore, anyAfter));
    }

    @Override
    public TextExpr concat(String text) {
        return appending(bound(text, "concat"));
    }

    @Override
    public TextExpr concat(Expr<String> text) {
        return appending(operand(text, "concat"));
    }

    @Override
    public TextExpr toLowerCase() {
        return wrap(Operation.of(Operator.LOWER, ValueType.STRING, node()));
    }

    @Override
    public TextExpr toUpperCase() {
        return wrap(Operation.of(Operator.UPPER, ValueType.STRING, node()));
    }

    @Override
    public TextExpr trim() {
        return wrap(Operation.of(Operator.TRIM, ValueType.STRING, node()));
    }

    @Override
    public TextExpr trimLeft() {
        return wrap(Operation.of(Operator.TRIM_LEFT, ValueType.STRING, node()));
    }

    @Override
    public TextExpr trimRight() {
        return wrap(Operation.of(Operator.TRIM_RIGHT, ValueType.STRING, node()));
    }

    @Override
    public TextExpr substring(int begin) {
        return wrap(Texts.from(node(), Texts.index(begin)));
    }

    @Override
    public TextExpr substring(int begin, int end) {
        return wrap(Texts.between(node(), Texts.index(begin), Texts.index(end)));
    }

    @Override
    public TextExpr substring(Expr<Integer> begin) {
        return wrap(Texts.from(node(), Texts.index(begin)));
    }

    @Override
    public TextExpr substring(Expr<Integer> begin, Expr<Integer> end) {
        return wrap(Texts.between(node(), Texts.index(begin), Texts.index(end)));
    }

    @Override
    public NumberExpr<Integer> indexOf(String text) {
        return new NumberExpression<>(Operation.of(Operator.INDEX_OF, ValueType.INT, node(), bound(text, "indexOf")));
    }

    @Override
    public NumberExpr<Integer> indexOf(Expr<String> text) {
        return new NumberExpression<>(Operation.of(Operator.INDEX_OF, ValueType.INT, node(), operand(text, "indexOf")));
    }

    @Override
    public TextExpr replace(String text, String replacement) {
        return wrap(Operation.of(
                Operator.REPLACE, ValueType.STRING, node(), bound(text, "replace"), bound(replacement, "replace")));
    }

    @Override
    public TextExpr replace(Expr<String> text, Expr<String> replacement) {
        return wrap(Texts.replaced(node(), operand(text, "replace"), operand(replacement, "replace")));
    }

    @Override
    public TextExpr padLeft(int length, String fill) {
        return wrap(Texts.padding(node(), length, fill)).concat(this);
    }

    @Override
    public TextExpr padRight(int length, String fill) {
        return appending(Texts.padding(node(), length, fill));
    }

    @Override
    public NumberExpr<Integer> asInt() {
        return new NumberExpression<>(Conversions.parseInteger(node(), ValueType.INT));
    }

    @Override
    public NumberExpr<Long> asLong() {
        return new NumberExpression<>(Conversions.parseInteger(node(), ValueType.BIGINT));
    }

    @Override
    public NumberExpr<BigDecimal> asDecimal() {
        return new NumberExpression<>(Operation.of(Operator.PARSE_DECIMAL, NumberExpression.QUOTIENT, node()));
    }

    @Override
    public TimeExpr<LocalDate> asLocalDate() {
        return new TimeExpression<>(Operation.of(Operator.PARSE_DATE, ValueType.of(Kind.LOCAL_DATE), node()));
    }

    @Override
    public TimeExpr<LocalTime> asLocalTime() {
        return new TimeExpression<>(Conversions.parseTime(node()));
    }

    @Override
    public TimeExpr<LocalDateTime> asLocalDateTime() {
        return new TimeExpression<>(Conversions.parseDateTime(node()));
    }

    @Override
    public NumberExpr<Integer> length() {
        return new NumberExpression<>(Operation.of(Operator.LENGTH, ValueType.INT, node()));
    }

    @Override
    public Condition eqInsensitive(String text) {
        return matching(Operator.EQ_INSENSITIVE, bound(text, "eqInsensitive"));
    }

    @Override
    public Condition eqInsensitive(Expr<String> text) {
        return matching(Operator.EQ_INSENSITIVE, operand(text, "eqInsensitive"));
    }

    @Override
    public Condition eqInsensitiveIfValue(@Nullable String text) {
        return ifValue(text, this::eqInsensitive);
    }

    @Override
    public Condition like(String pattern) {
        return matching(Operator.LIKE, pattern(pattern, "like"));
    }

    @Override
    public Condition like(Expr<String> pattern) {
        return matching(Operator.LIKE, operand(pattern, "like"));
    }

    @Override
    public Condition likeIfValue(@Nullable String pattern) {
        return ifValue(pattern, this::like);
    }

    @Override
    public Condition likeInsensitive(String pattern) {
        return matching(Operator.LIKE_INSENSITIVE, pattern(pattern, "likeInsensitive"));
    }

    @Override
    public Condition likeInsensitive(Expr<String> pattern) {
        return matching(Operator.LIKE_INSENSITIVE, operand(pattern, "likeInsensitive"));
    }

    @Override
    public Condition likeInsensitiveIfValue(@Nullable String pattern) {
        return ifValue(pattern, this::likeInsensitive);
    }

    @Override
    public Condition startsWith(String text) {
        return matching(Operator.LIKE_ESCAPED, false, bound(text, "startsWith"), true);
    }

    @Override
    public Condition startsWith(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED, false, operand(text, "startsWith"), true);
    }

    @Override
    public Condition startsWithIfValue(@Nullable String text) {
        return ifValue(text, this::startsWith);
    }

    @Override
    public Condition startsWithInsensitive(String text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, false, bound(text, "startsWithInsensitive"), true);
    }

    @Override
    public Condition startsWithInsensitive(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, false, operand(text, "startsWithInsensitive"), true);
    }

    @Override
    public Condition startsWithInsensitiveIfValue(@Nullable String text) {
        return ifValue(text, this::startsWithInsensitive);
    }

    @Override
    public Condition endsWith(String text) {
        return matching(Operator.LIKE_ESCAPED, true, bound(text, "endsWith"), false);
    }

    @Override
    public Condition endsWith(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED, true, operand(text, "endsWith"), false);
    }

    @Override
    public Condition endsWithIfValue(@Nullable String text) {
        return ifValue(text, this::endsWith);
    }

    @Override
    public Condition endsWithInsensitive(String text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, true, bound(text, "endsWithInsensitive"), false);
    }

    @Override
    public Condition endsWithInsensitive(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, true, operand(text, "endsWithInsensitive"), false);
    }

    @Override
    public Condition endsWithInsensitiveIfValue(@Nullable String text) {
        return ifValue(text, this::endsWithInsensitive);
    }

    @Override
    public Condition contains(String text) {
        return matching(Operator.LIKE_ESCAPED, true, bound(text, "contains"), true);
    }

    @Override
    public Condition contains(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED, true, operand(text, "contains"), true);
    }

    @Override
    public Condition containsIfValue(@Nullable String text) {
        return ifValue(text, this::contains);
    }

    @Override
    public Condition containsInsensitive(String text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, true, bound(text, "containsInsensitive"), true);
    }

    @Override
    public Condition containsInsensitive(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, true, operand(text, "containsInsensitive"), true);
    }

    @Override
    public Condition containsInsensitiveIfValue(@Nullable String text) {
        return ifValue(text, this::containsInsensitive);
    }
}
