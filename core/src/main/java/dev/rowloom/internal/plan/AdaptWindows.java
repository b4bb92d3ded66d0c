package dev.rowloom.internal.plan;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Order;
import dev.rowloom.internal.tree.Over;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Sort;
import dev.rowloom.internal.tree.SourceNode;
import java.util.List;

/** Gives window functions, and the orders inside them and inside aggregates, the form that the engine needs. */
final class AdaptWindows extends RepeatingRewriter {

    private final Engine engine;

    AdaptWindows(Engine engine) {
        this.engine = engine;
    }

    @Override
    public SourceNode source(SourceNode original) {
        SourceNode source = super.source(original);
        SelectNode query = source.query();
        return query != null && engine.has(Trait.PUSHES_JOINS_BELOW_WINDOWS) && Trees.hasWindow(query)
                ? source.withRows(DerivedTables.materialized(query), source.withName())
                : source;
    }

    @Override
    Node once(Node node) {
        if (node instanceof Over over) {
            return typed(withOneRangeKey(over).rewrite(this));
        }
        if (node instanceof Order order) {
            List<Sort> sorts = Lists.map(order.rewrite(this).sorts(), AdaptWindows::folded);
            return new Order(engine.has(Trait.NO_NULL_ORDERING) ? NullOrdering.emulated(sorts) : sorts);
        }
        return super.once(node);
    }

    private static Sort folded(Sort sort) {
        Node key = sort.key();
        return sort.insensitive() && key.type().kind() == Kind.STRING
                ? sort.withKey(Operation.of(Operator.LOWER, key.type(), key), false)
                : sort;
    }

    /** A range takes no second key to place nulls. The negated key, sorted the other way, moves only them. */
    private Over withOneRangeKey(Over over) {
        Over.Frame frame = over.frame();
        if (frame == null || !frame.measuresKey()) {
            return over;
        }
        if (engine.has(Trait.NO_RANGE_OFFSETS)) {
            throw new UnsupportedFeatureException(engine.dialect()
                    + " cannot run rangeBetween(..) with an offset. Use rowsBetween(..), or a subquery.");
        }
        Sort sort = over.order().sorts().get(0);
        if (!engine.has(Trait.NO_NULL_ORDERING) || !NullOrdering.isAgainstEngine(sort)) {
            return over;
        }
        Node negated = Operation.of(Operator.NEGATE, sort.key().type(), sort.key());
        Sort.Direction other = sort.direction() == Sort.Direction.DESC ? Sort.Direction.ASC : Sort.Direction.DESC;
        return over.withOrder(new Order(List.of(new Sort(negated, other))));
    }

    private Node typed(Over over) {
        if (!engine.has(Trait.RANKS_NEED_CASTS)) {
            return over;
        }
        return switch (over.function().operator()) {
            case ROW_NUMBER, RANK, DENSE_RANK, NTILE -> Operation.of(Operator.TO_BIGINT, over.type(), over);
            case PERCENT_RANK, CUME_DIST -> Operation.of(Operator.TO_DOUBLE, over.type(), over);
            default -> over;
        };
    }
}
