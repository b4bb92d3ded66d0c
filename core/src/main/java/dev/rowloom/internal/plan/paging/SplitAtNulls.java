package dev.rowloom.internal.plan.paging;

import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Indexes;
import dev.rowloom.internal.plan.support.Nullability;
import dev.rowloom.internal.plan.support.Origins;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementNode;
import java.util.List;
import java.util.Objects;

/**
 * Lets a plain index serve an order that has its nulls at the other end: the values and the nulls are each read in a query of
 * their own. A column that has no null needs no place for them.
 *
 * <pre>order by a desc nulls last limit 20  ->  from ((.. where a is not null order by a desc limit 20)
 *     union all (.. where a is null limit 20)) order by a desc nulls last limit 20</pre>
 */
final class SplitAtNulls extends RepeatingRewriter {

    private final PlanContext context;
    private final Indexes indexes;

    SplitAtNulls(PlanContext context) {
        this.context = context;
        this.indexes = new Indexes(context.facts());
    }

    @Override
    public StatementNode statement(StatementNode original) {
        StatementNode statement = super.statement(original);
        return statement instanceof SelectNode select
                        && !select.extras().paging().mode().isByCursor()
                ? split(select)
                : statement;
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        return select.withOrdering(select.ordering()
                .withSorts(Lists.map(
                        select.ordering().sorts(),
                        sort -> isAgainstEngine(sort)
                                        && sort.key() instanceof Column column
                                        && indexes.has(column)
                                        && Nullability.isNeverNull(column, select.rows(), context.facts())
                                ? sort.withNulls(SortItem.NullPlace.ENGINE)
                                : sort)));
    }

    /** Returns a query of each range, where that is of use. */
    SelectNode split(SelectNode select) {
        OrderAndLimit paging = select.ordering();
        List<SortItem> sorts = paging.sorts();
        if (paging.limit() == null || (paging.offset() != null && paging.end() == null) || sorts.isEmpty()) {
            return select;
        }
        if (!(sorts.get(0).key() instanceof Column column)
                || !(isAgainstEngine(sorts.get(0)) || SortRange.isConverted(column, context.engine()))
                || Nullability.isNeverNull(column, select.rows(), context.facts())
                || !Trees.isRowByRow(select)
                || !SortRange.suits(select)
                || !isRepeatable(select)
                || indexes.prefixBefore(List.of(column), select.rows()) == null) {
            return select;
        }
        List<SortItem> plain = Lists.replace(sorts, 0, sorts.get(0).withNulls(SortItem.NullPlace.ENGINE));
        return SortRange.union(
                select,
                List.of(
                        new SortRange(Operation.test(Operator.IS_NOT_NULL, column), plain),
                        new SortRange(
                                Operation.test(Operator.IS_NULL, column),
                                SortRange.amongNulls(plain, context.engine()))),
                context.derived());
    }

    /** A union makes a text of MySQL's enum, which then sorts in another way. */
    private boolean isRepeatable(SelectNode select) {
        return select.flat().nodes().stream()
                        .noneMatch(node -> Nodes.contains(
                                node, part -> part instanceof SqlText || Nodes.applies(part, Operator.NEXT_VALUE)))
                && select.ordering().sorts().stream()
                        .noneMatch(sort -> sort.key() instanceof Column column
                                && context.facts().of(column) != null
                                && Origins.isSortedByNumber(
                                        column,
                                        Objects.requireNonNull(context.facts().of(column)),
                                        context.engine()));
    }

    private boolean isAgainstEngine(SortItem sort) {
        boolean last = context.engine().has(Trait.NULLS_SORT_HIGHEST) != sort.descends();
        return sort.nulls() == (last ? SortItem.NullPlace.FIRST : SortItem.NullPlace.LAST);
    }
}
