package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import java.util.List;

/** The order in which a window or an aggregate takes its rows. */
public record FunctionOrder(List<SortItem> sorts) implements Node {

    @Override
    public void describe(Shape shape) {
        shape.token(FunctionOrder.class);
        SortItem.describe(sorts, shape);
    }

    @Override
    public FunctionOrder rewrite(Rewriter rewriter) {
        return new FunctionOrder(Lists.map(sorts, sort -> sort.rewrite(rewriter)));
    }
}
