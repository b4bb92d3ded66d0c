package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.WindowSpec;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.projection.Selected;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.ValueList;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.statement.Select;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The operators that every expression has.
 *
 * @param <E> the public interface of the subclass
 */
public abstract class Expression<T, E extends Expr<T>> extends Selected<T> implements Expr<T> {

    private final Node node;

    Expression(Node node) {
        this.node = node;
    }

    public final Node node() {
        return node;
    }

    /** Returns an expression of the same class. */
    abstract E wrap(Node other);

    @SuppressWarnings("unchecked") // wrap gives the same class, which is an X
    public static <X extends Expr<?>> X like(X model, Node node) {
        return (X) Unwrap.own(model, Expression.class, "expression").wrap(node);
    }

    public static void requireSameKind(ValueType left, ValueType right) {
        if (!left.isStoredAs(right)) {
            throw new QueryDefinitionException(
                    "An expression that is stored as " + left.storage() + " is used with one that is stored as "
                            + right.storage() + ". Give both the same SqlType, as in param(value, type).");
        }
    }

    @Override
    public final Selection selection() {
        return new Selection.Leaf(node);
    }

    /** Returns a bound value of this expression's type. */
    final Node bound(@Nullable Object value, String operator) {
        if (value == null) {
            throw nullGiven(operator);
        }
        return Values.of(value, node.type().withOptional(false));
    }

    /** Returns the node of an expression of this one's type. */
    final Node operand(@Nullable Expr<?> other, String operator) {
        if (other == null) {
            throw nullGiven(operator);
        }
        Node operand = Unwrap.node(other);
        requireSameKind(node.type(), operand.type());
        return operand;
    }

    /** Applies an {@code IfValue} operator. Whether the empty string is a value is up to the connection. */
    static <V> Condition ifValue(@Nullable V value, Function<V, Condition> operator) {
        if (value == null || Values.isAbsent(value)) {
            return BooleanExpression.SKIPPED;
        }
        Condition condition = operator.apply(value);
        return "".equals(value) ? BooleanExpression.test(Operator.IF_EMPTY_ALLOWED, Unwrap.node(condition)) : condition;
    }

    private static QueryDefinitionException nullGiven(String operator) {
        String skip = List.of("eq", "ne", "gt", "ge", "lt", "le", "in").contains(operator)
                ? operator + "IfValue"
                : "an IfValue operator such as eqIfValue";
        return new QueryDefinitionException(
                operator + "(null) would give null for every row. To test for null use isNull() or is(value),"
                        + " and to skip a condition that has no value use " + skip + ".");
    }

    static void requireComparable(Node node) {
        if (node.type().kind() == Kind.JSON) {
            throw new QueryDefinitionException(
                    "JSON cannot be compared, since some engines compare its text and others its meaning."
                            + " Compare a value from extract(path, type).");
        }
    }

    private Condition compare(Operator operator, Node other) {
        requireComparable(node);
        return new BooleanExpression(new Operation(operator, List.of(node, other), ValueType.BOOLEAN));
    }

    private Condition compare(Operator operator, Node... others) {
        requireComparable(node);
        return new BooleanExpression(
                new Operation(operator, Lists.concat(List.of(node), List.of(others)), ValueType.BOOLEAN));
    }

    @Override
    public final Condition eq(T value) {
        return compare(Operator.EQ, bound(value, "eq"));
    }

    @Override
    public final Condition eq(Expr<T> other) {
        return compare(Operator.EQ, operand(other, "eq"));
    }

    @Override
    public final Condition eqIfValue(@Nullable T value) {
        return ifValue(value, (T present) -> eq(present));
    }

    @Override
    public final Condition ne(T value) {
        return compare(Operator.NE, bound(value, "ne"));
    }

    @Override
    public final Condition ne(Expr<T> other) {
        return compare(Operator.NE, operand(other, "ne"));
    }

    @Override
    public final Condition neIfValue(@Nullable T value) {
        return ifValue(value, (T present) -> ne(present));
    }

    @Override
    public final Condition gt(T value) {
        return compare(Operator.GT, bound(value, "gt"));
    }

    @Override
    public final Condition gt(Expr<T> other) {
        return compare(Operator.GT, operand(other, "gt"));
    }

    @Override
    public final Condition gtIfValue(@Nullable T value) {
        return ifValue(value, (T present) -> gt(present));
    }

    @Override
    public final Condition ge(T value) {
        return compare(Operator.GE, bound(value, "ge"));
    }

    @Override
    public final Condition ge(Expr<T> other) {
        return compare(Operator.GE, operand(other, "ge"));
    }

    @Override
    public final Condition geIfValue(@Nullable T value) {
        return ifValue(value, (T present) -> ge(present));
    }

    @Override
    public final Condition lt(T value) {
        return compare(Operator.LT, bound(value, "lt"));
    }

    @Override
    public final Condition lt(Expr<T> other) {
        return compare(Operator.LT, operand(other, "lt"));
    }

    @Override
    public final Condition ltIfValue(@Nullable T value) {
        return ifValue(value, (T present) -> lt(present));
    }

    @Override
    public final Condition le(T value) {
        return compare(Operator.LE, bound(value, "le"));
    }

    @Override
    public final Condition le(Expr<T> other) {
        return compare(Operator.LE, operand(other, "le"));
    }

    @Override
    public final Condition leIfValue(@Nullable T value) {
        return ifValue(value, (T present) -> le(present));
    }

    @Override
    public final Condition is(@Nullable T value) {
        return value == null ? isNull() : compare(Operator.IS, bound(value, "is"));
    }

    @Override
    public final Condition is(Expr<T> other) {
        return other == null ? isNull() : compare(Operator.IS, operand(other, "is"));
    }

    @Override
    public final Condition isIfValue(@Nullable T value) {
        return ifValue(value, (T present) -> is(present));
    }

    @Override
    public final Condition isNot(@Nullable T value) {
        return value == null ? isNotNull() : compare(Operator.IS_NOT, bound(value, "isNot"));
    }

    @Override
    public final Condition isNot(Expr<T> other) {
        return other == null ? isNotNull() : compare(Operator.IS_NOT, operand(other, "isNot"));
    }

    @Override
    public final Condition isNotIfValue(@Nullable T value) {
        return ifValue(value, (T present) -> isNot(present));
    }

    @Override
    public final Condition isNull() {
        return BooleanExpression.test(Operator.IS_NULL, node);
    }

    @Override
    public final Condition isNotNull() {
        return BooleanExpression.test(Operator.IS_NOT_NULL, node);
    }

    @Override
    public final Condition between(T low, T high) {
        return compare(Operator.BETWEEN, bound(low, "between"), bound(high, "between"));
    }

    @Override
    public final Condition between(Expr<T> low, Expr<T> high) {
        return compare(Operator.BETWEEN, operand(low, "between"), operand(high, "between"));
    }

    @Override
    public final Condition notBetween(T low, T high) {
        return between(low, high).negate();
    }

    @Override
    public final Condition in(Collection<? extends T> values) {
        if (values == null) {
            throw nullGiven("in");
        }
        ValueList list = Values.list(values, node.type().withOptional(false));
        return list.stored().isEmpty() ? compare(Operator.IN_NOTHING) : compare(Operator.IN_LIST, list);
    }

    @Override
    public final Condition in(Select<T> subquery) {
        SelectNode query = Unwrap.query(subquery);
        ValueType type = Unwrap.onlyValue(query).type();
        requireSameKind(node.type(), type);
        return compare(Operator.IN_QUERY, new Subquery(query, false, type));
    }

    @Override
    public final Condition inIfValue(@Nullable Collection<? extends T> values) {
        return values == null || values.isEmpty() ? BooleanExpression.SKIPPED : in(values);
    }

    @Override
    public final Condition notIn(Collection<? extends T> values) {
        return in(values).negate();
    }

    @Override
    public final Condition notIn(Select<T> subquery) {
        return in(subquery).negate();
    }

    @Override
    public final Condition notInIfValue(@Nullable Collection<? extends T> values) {
        return inIfValue(values).negate();
    }

    @Override
    public final E valueWhenNull(T value) {
        return wrap(Operation.of(Operator.COALESCE, node.type(), node, bound(value, "valueWhenNull")));
    }

    @Override
    public final E valueWhenNull(Expr<T> other) {
        return wrap(Operation.of(Operator.COALESCE, node.type(), node, operand(other, "valueWhenNull")));
    }

    @Override
    public final E nullIfValue(T value) {
        return nullIf(bound(value, "nullIfValue"));
    }

    @Override
    public final E nullIfValue(Expr<T> other) {
        return nullIf(operand(other, "nullIfValue"));
    }

    private E nullIf(Node other) {
        requireComparable(node);
        return wrap(Operation.of(Operator.NULL_IF, node.type(), node, other));
    }

    @Override
    public final E filter(Condition condition) {
        return wrap(Aggregates.filtered(node, Unwrap.node(condition)));
    }

    @Override
    public final E over(WindowSpec window) {
        return wrap(Windows.aggregate(node, window));
    }

    @Override
    public final TextExpr asString() {
        return new TextExpression(Conversions.toText(node));
    }

    @Override
    public final E asRequired() {
        return wrap(new Marked(node, Marked.Mark.REQUIRED));
    }

    @Override
    public final E asOptional() {
        return wrap(new Marked(node, Marked.Mark.OPTIONAL));
    }

    @Override
    public final E asRequiredInOptionalObject() {
        return wrap(new Marked(node, Marked.Mark.REQUIRED_IN_OPTIONAL_OBJECT));
    }

    @Override
    public final SortKey asc() {
        return new DefaultSortKey(new SortItem(node, SortItem.Direction.ASC));
    }

    @Override
    public final SortKey desc() {
        return new DefaultSortKey(new SortItem(node, SortItem.Direction.DESC));
    }
}
