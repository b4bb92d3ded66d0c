package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A window function that a user wrote. A rewriter is shown its operands but not the function, so an aggregate over a
 * window does not count as one that makes groups.
 */
public record Over(
        Operation function,
        List<Node> partition,
        FunctionOrder order,
        @Nullable Frame frame) implements Node {

    /**
     * The rows around the current one. A negative offset is before it, and the ends of {@code long} are unbounded.
     *
     * @param range whether the offsets are differences of the sort key, and not numbers of rows
     */
    public record Frame(boolean range, long from, long to) {

        public static final Frame ALL = new Frame(false, Long.MIN_VALUE, Long.MAX_VALUE);

        /** Tells whether the engine has to add an offset to the sort key. */
        public boolean measuresKey() {
            return range && ((from != 0 && from != Long.MIN_VALUE) || (to != 0 && to != Long.MAX_VALUE));
        }
    }

    public Over withOrder(FunctionOrder other) {
        return new Over(function, partition, other, frame);
    }

    /** Tells whether the function is sure to see a row. */
    public boolean seesCurrentRow() {
        return frame == null || (frame.from <= 0 && frame.to >= 0);
    }

    /** Returns every expression that it evaluates. */
    public List<Node> inputs() {
        return Lists.concat(Lists.concat(function.operands(), partition), Lists.map(order.sorts(), SortItem::key));
    }

    @Override
    public ValueType type() {
        return function.type();
    }

    @Override
    public void describe(Shape shape) {
        shape.token(Over.class);
        function.describe(shape);
        shape.nodes(partition);
        order.describe(shape);
        shape.token(frame);
    }

    @Override
    public Over rewrite(Rewriter rewriter) {
        return new Over(
                function.rewrite(rewriter), rewriter.nodes(partition), (FunctionOrder) rewriter.node(order), frame);
    }
}
