package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.FunctionOrder;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.type.ValueType;
import java.util.EnumSet;
import java.util.Set;

/**
 * Sorts and compares each enum by the place of its constant. Left alone, a text column would go by its collation, an enum
 * column by its own order, and one of MySQL or MariaDB would sort by the one and compare by the other.
 *
 * <pre>order by size  ->  order by case size when 'SMALL' then 0 when 'LARGE' then 1 end</pre>
 */
final class RankEnums extends Rewriter {

    private static final Set<Operator> BY_ORDER =
            EnumSet.of(Operator.GT, Operator.GE, Operator.LT, Operator.LE, Operator.BETWEEN);

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        return select.withOrdering(
                select.ordering().withSorts(Lists.map(select.ordering().sorts(), RankEnums::ranked)));
    }

    @Override
    public Node node(Node original) {
        Node node = super.node(original);
        if (node instanceof FunctionOrder order) {
            return new FunctionOrder(Lists.map(order.sorts(), RankEnums::ranked));
        }
        return node instanceof Operation test
                        && BY_ORDER.contains(test.operator())
                        && test.operands().stream().allMatch(RankEnums::isEnum)
                ? new Operation(test.operator(), Lists.map(test.operands(), RankEnums::rank), test.type())
                : node;
    }

    /** Returns the enum whose rank a key is, or else the key. */
    static Node unranked(Node key) {
        return key instanceof Operation rank && rank.operator() == Operator.ENUM_RANK
                ? rank.operands().get(0)
                : key;
    }

    private static SortItem ranked(SortItem sort) {
        return isEnum(sort.key()) && !Trees.isBareValue(sort.key()) ? sort.withKey(rank(sort.key()), false) : sort;
    }

    private static boolean isEnum(Node node) {
        return node.type().labels() != null;
    }

    private static Node rank(Node value) {
        return Operation.of(Operator.ENUM_RANK, ValueType.INT, value);
    }
}
