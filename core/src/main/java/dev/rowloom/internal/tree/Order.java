package dev.rowloom.internal.tree;

import java.util.List;

/** The order in which a window or an aggregate takes its rows. */
public record Order(List<Sort> sorts) implements Node {

    @Override
    public void describe(Shape shape) {
        shape.token(Order.class);
        Sort.describe(sorts, shape);
    }

    @Override
    public Order rewrite(Rewriter rewriter) {
        return new Order(Lists.map(sorts, sort -> sort.rewrite(rewriter)));
    }
}
