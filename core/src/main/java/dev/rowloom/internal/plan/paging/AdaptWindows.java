package dev.rowloom.internal.plan.paging;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.tree.FunctionOrder;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Over;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.type.Kind;
import java.util.List;

/**
 * Gives window functions, and the orders inside them and inside aggregates, the form that the engine needs.
 *
 * <pre>over (order by a nulls last)  ->  over (order by a is null, a)</pre>
 */
final class AdaptWindows extends RepeatingRewriter {

    private final Engine engine;

    AdaptWindows(Engine engine) {
        this.engine = engine;
    }

    @Override
    protected Node once(Node node) {
        if (node instanceof Over over) {
            return typed(withOneRangeKey(over).rewrite(this));
        }
        if (node instanceof FunctionOrder order) {
            List<SortItem> sorts = Lists.map(order.rewrite(this).sorts(), AdaptWindows::folded);
            return new FunctionOrder(engine.has(Trait.NO_NULL_ORDERING) ? NullOrdering.emulated(sorts) : sorts);
        }
        return super.once(node);
    }

    private static SortItem folded(SortItem sort) {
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
        SortItem sort = over.order().sorts().get(0);
        if (!engine.has(Trait.NO_NULL_ORDERING) || !NullOrdering.isAgainstEngine(sort)) {
            return over;
        }
        Node negated = Operation.of(Operator.NEGATE, sort.key().type(), sort.key());
        SortItem.Direction other =
                sort.direction() == SortItem.Direction.DESC ? SortItem.Direction.ASC : SortItem.Direction.DESC;
        return over.withOrder(new FunctionOrder(List.of(new SortItem(negated, other))));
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
