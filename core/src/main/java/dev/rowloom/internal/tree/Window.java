package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.util.List;

/** A window function that an emulation needs. */
public record Window(Operation function, List<Node> partition, List<SortItem> sorts) implements Node {

    public static Window rowNumber(List<Node> partition, List<SortItem> sorts) {
        return new Window(Operation.of(Operator.ROW_NUMBER, ValueType.BIGINT), partition, sorts);
    }

    @Override
    public ValueType type() {
        return function.type();
    }

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new Window(
                function.rewrite(rewriter),
                rewriter.nodes(partition),
                Lists.map(sorts, sort -> sort.rewrite(rewriter)));
    }
}
