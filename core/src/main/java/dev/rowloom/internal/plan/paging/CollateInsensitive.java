package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.FunctionOrder;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.type.ValueType;

/**
 * Lets a collation ignore case in place of {@code lower}, so that an index can serve. The empty name is the column's own.
 *
 * <pre>lower(name) = lower(?)  ->  name = ? collate nocase</pre>
 */
final class CollateInsensitive extends Rewriter {

    private final Engine engine;
    private final String collation;

    CollateInsensitive(Engine engine, String collation) {
        this.engine = engine;
        this.collation = collation;
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        return select.withOrdering(
                select.ordering().withSorts(Lists.map(select.ordering().sorts(), this::collated)));
    }

    private SortItem collated(SortItem sort) {
        return sort.insensitive() && sort.key().type().isText()
                ? sort.withKey(collated(sort.key()), false).withInsensitive(false)
                : sort;
    }

    @Override
    public Node node(Node node) {
        Node rewritten = super.node(node);
        if (rewritten instanceof FunctionOrder order) {
            return new FunctionOrder(Lists.map(order.sorts(), this::collated));
        }
        if (!(rewritten instanceof Operation test)) {
            return rewritten;
        }
        boolean likeCollates = !engine.has(Trait.LIKE_TAKES_NO_COLLATION);
        return switch (test.operator()) {
            case EQ_INSENSITIVE -> collated(Operator.EQ, test);
            case LIKE_INSENSITIVE -> likeCollates ? collated(Operator.LIKE, test) : test;
            case LIKE_ESCAPED_INSENSITIVE -> likeCollates ? collated(Operator.LIKE_ESCAPED, test) : test;
            default -> test;
        };
    }

    private Node collated(Operator operator, Operation test) {
        return Operation.test(
                operator, test.operands().get(0), collated(test.operands().get(1)));
    }

    private Node collated(Node text) {
        return collation.isEmpty()
                ? text
                : Operation.of(
                        Operator.COLLATE, text.type(), text, new Literal(engine.alias(collation), ValueType.STRING));
    }
}
