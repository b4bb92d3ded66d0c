package dev.rowloom.internal.dsl.expr;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SortKey;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.WindowFunction;
import dev.rowloom.expr.WindowSpec;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.FunctionOrder;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Over;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The window functions, and the window that they are given. */
public record Windows(List<Node> partition, List<SortItem> sorts, Over.@Nullable Frame frame) implements WindowSpec {

    public static final WindowSpec ALL_ROWS = new Windows(List.of(), List.of(), null);

    public static <T, E extends Expr<T>> WindowFunction<E> ranking(Operator operator, SqlType<T, E> type) {
        DeclaredType<T, E> declared = DeclaredType.of(type);
        return window -> declared.wrap(own(window).unframed(Operation.of(operator, declared.valueType())));
    }

    public static WindowFunction<NumberExpr<Integer>> ntile(int buckets) {
        Operation function = Operation.of(Operator.NTILE, ValueType.INT, positive(buckets, "buckets of ntile(..)"));
        return window -> new NumberExpression<>(own(window).unframed(function));
    }

    public static <E extends Expr<?>> WindowFunction<E> neighbour(Operator operator, E value, int rows) {
        Node node = Unwrap.node(value);
        Operation function = Operation.of(operator, node.type(), node, positive(rows, "rows of lag(..) or lead(..)"));
        return window -> Expression.like(value, own(window).unframed(function));
    }

    public static <E extends Expr<?>> WindowFunction<E> edge(Operator operator, E value) {
        Node node = Unwrap.node(value);
        return window -> {
            Windows given = own(window);
            // By SQL's own frame, the last row would be the current one or one of its ties.
            Windows framed = given.frame == null ? new Windows(given.partition, given.sorts, Over.Frame.ALL) : given;
            return Expression.like(value, framed.framed(Operation.of(operator, node.type(), node)));
        };
    }

    static Node aggregate(Node node, WindowSpec window) {
        Operation aggregate = Aggregates.own(node, "over(..)");
        return switch (aggregate.operator()) {
            case COUNT_DISTINCT, SUM_DISTINCT, AVERAGE_DISTINCT, STRING_CONCAT, STRING_CONCAT_DISTINCT ->
                throw new UnsupportedFeatureException(
                        "over(..) cannot take a distinct aggregate or stringConcat(..),"
                                + " since not every engine has them over a window. Use a subquery, or a relation's aggregate(..).");
            default -> own(window).framed(aggregate);
        };
    }

    @Override
    public WindowSpec partitionBy(Expr<?>... keys) {
        return new Windows(Lists.concat(partition, Unwrap.nodes(Arrays.asList(keys))), sorts, frame);
    }

    @Override
    public WindowSpec orderBy(SortKey... keys) {
        return new Windows(partition, Lists.concat(sorts, Lists.map(Arrays.asList(keys), Unwrap::sort)), frame);
    }

    @Override
    public WindowSpec rowsBetween(long from, long to) {
        return between(false, from, to);
    }

    @Override
    public WindowSpec rangeBetween(long from, long to) {
        return between(true, from, to);
    }

    private WindowSpec between(boolean range, long from, long to) {
        if (from > to || from == UNBOUNDED_FOLLOWING || to == UNBOUNDED_PRECEDING) {
            throw new QueryDefinitionException("The frame from " + from + " to " + to
                    + " holds no row. Give its start first, with negative numbers for what is before the current row.");
        }
        return new Windows(partition, sorts, new Over.Frame(range, from, to));
    }

    /** MariaDB rejects a frame for the functions that ignore it. */
    private Node unframed(Operation function) {
        if (function.operator() != Operator.ROW_NUMBER) {
            requireOrder();
        }
        return new Over(function, partition, new FunctionOrder(sorts), null);
    }

    private Node framed(Operation function) {
        if (frame != null) {
            requireOrder();
        }
        return new Over(
                function,
                partition,
                new FunctionOrder(frame != null && frame.measuresKey() ? List.of(measured()) : sorts),
                frame);
    }

    /** Each engine has its own intervals, or none, so a date is measured as a number of days. */
    private SortItem measured() {
        SortItem sort = sorts.get(0);
        Kind kind = sort.key().type().kind();
        if (sorts.size() > 1 || !(kind == Kind.LOCAL_DATE || Number.class.isAssignableFrom(kind.javaType()))) {
            throw new QueryDefinitionException("rangeBetween(..) with an offset needs exactly one sort key, a number or"
                    + " a date. For a time, sort by the units since a fixed one, with until(..).");
        }
        return kind == Kind.LOCAL_DATE ? sort.withKey(Times.dayNumber(sort.key()), false) : sort;
    }

    private void requireOrder() {
        if (sorts.isEmpty()) {
            throw new QueryDefinitionException(
                    "The window has no order, which its function or its frame depends on. Add orderBy(..) to it.");
        }
    }

    private static Node positive(int number, String what) {
        if (number < 1) {
            throw new QueryDefinitionException("The " + what + " are " + number + ", but must be 1 or more.");
        }
        return Literal.constant(number);
    }

    private static Windows own(WindowSpec window) {
        return Unwrap.own(window, Windows.class, "window");
    }
}
