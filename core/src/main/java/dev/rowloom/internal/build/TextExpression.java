package dev.rowloom.internal.build;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Text. */
final class TextExpression extends Expression<String, TextExpr> implements TextExpr {

    private static final List<Node> NOTHING = List.of();
    private static final List<Node> ANYTHING = List.of(Literal.PERCENT);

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
        if (pattern.replace("\\\\", "").endsWith("\\")) {
            throw new QueryDefinitionException("The pattern of " + operator
                    + "(..) ends with a backslash that escapes nothing. Double it to match a backslash.");
        }
        return bound;
    }

    private Condition matching(Operator operator, Node pattern) {
        return BooleanExpression.test(operator, node(), pattern);
    }

    private Condition matching(Operator operator, List<Node> before, Node text, List<Node> after) {
        Node literal = Operation.of(Operator.ESCAPE_LIKE, ValueType.STRING, text);
        return matching(
                operator,
                new Operation(Operator.CONCAT, Lists.concat(Lists.append(before, literal), after), ValueType.STRING));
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
        return matching(Operator.LIKE_ESCAPED, NOTHING, bound(text, "startsWith"), ANYTHING);
    }

    @Override
    public Condition startsWith(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED, NOTHING, operand(text, "startsWith"), ANYTHING);
    }

    @Override
    public Condition startsWithIfValue(@Nullable String text) {
        return ifValue(text, this::startsWith);
    }

    @Override
    public Condition startsWithInsensitive(String text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, NOTHING, bound(text, "startsWithInsensitive"), ANYTHING);
    }

    @Override
    public Condition startsWithInsensitive(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, NOTHING, operand(text, "startsWithInsensitive"), ANYTHING);
    }

    @Override
    public Condition startsWithInsensitiveIfValue(@Nullable String text) {
        return ifValue(text, this::startsWithInsensitive);
    }

    @Override
    public Condition endsWith(String text) {
        return matching(Operator.LIKE_ESCAPED, ANYTHING, bound(text, "endsWith"), NOTHING);
    }

    @Override
    public Condition endsWith(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED, ANYTHING, operand(text, "endsWith"), NOTHING);
    }

    @Override
    public Condition endsWithIfValue(@Nullable String text) {
        return ifValue(text, this::endsWith);
    }

    @Override
    public Condition endsWithInsensitive(String text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, ANYTHING, bound(text, "endsWithInsensitive"), NOTHING);
    }

    @Override
    public Condition endsWithInsensitive(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, ANYTHING, operand(text, "endsWithInsensitive"), NOTHING);
    }

    @Override
    public Condition endsWithInsensitiveIfValue(@Nullable String text) {
        return ifValue(text, this::endsWithInsensitive);
    }

    @Override
    public Condition contains(String text) {
        return matching(Operator.LIKE_ESCAPED, ANYTHING, bound(text, "contains"), ANYTHING);
    }

    @Override
    public Condition contains(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED, ANYTHING, operand(text, "contains"), ANYTHING);
    }

    @Override
    public Condition containsIfValue(@Nullable String text) {
        return ifValue(text, this::contains);
    }

    @Override
    public Condition containsInsensitive(String text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, ANYTHING, bound(text, "containsInsensitive"), ANYTHING);
    }

    @Override
    public Condition containsInsensitive(Expr<String> text) {
        return matching(Operator.LIKE_ESCAPED_INSENSITIVE, ANYTHING, operand(text, "containsInsensitive"), ANYTHING);
    }

    @Override
    public Condition containsInsensitiveIfValue(@Nullable String text) {
        return ifValue(text, this::containsInsensitive);
    }
}
