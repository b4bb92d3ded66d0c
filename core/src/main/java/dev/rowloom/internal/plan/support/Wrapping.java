package dev.rowloom.internal.plan.support;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Keywords;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementClauses;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A query in a derived table, below one that gives the same results in the same order, and that has its lists. */
public final class Wrapping {

    private static final Set<Hook.Point> AT_THE_ENDS = Set.of(
            Hook.Point.BEFORE_WITH_QUERY, Hook.Point.BEFORE_QUERY, Hook.Point.AFTER_QUERY, Hook.Point.AFTER_WITH_QUERY);

    private final SelectNode query;
    private final Exports exports;
    private final Selection.Flat selection;
    private final List<SortItem> sorts;

    public Wrapping(SelectNode query, String name) {
        this(query, name, exports -> exports::of);
    }

    /** @param reading makes the function that gives an output or a sort key as it reads outside */
    public Wrapping(SelectNode query, String name, Function<Exports, UnaryOperator<Node>> reading) {
        requireKnownOrder(query);
        this.query = query;
        this.exports = new Exports(name);
        UnaryOperator<Node> outside = reading.apply(exports);
        List<Output> outputs = Lists.map(
                query.flat().outputs(),
                output -> output.node() instanceof NestedList ? output : output.withNode(outside.apply(output.node())));
        this.sorts = Lists.map(query.ordering().sorts(), sort -> {
            Node key = outside.apply(sort.key());
            return sort.withKey(key, sort.byAlias() && !(key instanceof Column));
        });
        this.selection = query.flat()
                .with(Lists.map(
                        outputs,
                        output -> output.node() instanceof NestedList list
                                ? output.withNode(outside(list, query, exports::of))
                                : output));
    }

    /** Returns a query's list as it reads outside that query, which the function makes export what the list needs. */
    public static Node outside(NestedList list, SelectNode query, Function<Node, Node> export) {
        List<Node> whole =
                query.distinct() ? query.flat().nodes() : query.rows().groupBy();
        Function<Column, Node> column = needed -> {
            if (query.distinct() && !whole.contains(needed)) {
                throw new QueryDefinitionException("A list in a distinct query needs " + needed
                        + ", which has no one value for a distinct row. Select it too, or leave out distinct().");
            }
            return export.apply(needed);
        };
        return new ReplaceColumns(query.rows().tables(), column) {
            @Override
            public Node node(Node node) {
                boolean computedKey = !(node instanceof Column || node instanceof NestedList)
                        && whole.contains(node)
                        && !Trees.freeColumns(node).isEmpty();
                return computedKey ? export.apply(node) : super.node(node);
            }
        }.node(list);
    }

    /**
     * Refuses raw order items.
     *
     * @param feature what needs a derived table, outside which raw order items would not find their tables */
    public static void requireNoRawOrder(SelectNode query, Engine engine, String feature) {
        if (hasRawOrder(query)) {
            throw new UnsupportedFeatureException(engine.dialect() + " cannot run " + feature
                    + " and has raw order items. Pass orderBy(..) a typed fragment instead.");
        }
    }

    private static boolean hasRawOrder(SelectNode query) {
        return query.extras().hooks().stream().anyMatch(hook -> hook.point().isOrderItem());
    }

    public static void requireKnownOrder(SelectNode query) {
        if (hasRawOrder(query)) {
            throw new QueryDefinitionException("Raw order items cannot be used with a nested list or a cursor,"
                    + " which must know the whole order. Pass orderBy(..) a typed fragment instead.");
        }
    }

    public Exports exports() {
        return exports;
    }

    /** Returns the inner query, once nothing more is exported. It is ordered only if that can decide its rows. */
    public SelectNode inner() {
        SelectNode inner = query.selecting(exports.nodes()).withExtras(StatementClauses.NONE.withHooks(hooks(false)));
        return inner.ordering().isPaged() || hasInnerHooks(inner) || RawClauses.mayLimit(inner)
                ? inner
                : inner.withOrdering(OrderAndLimit.NONE);
    }

    public SelectNode around(SelectNode inner) {
        return new SelectNode(
                Rows.from(SourceNode.of(exports.table()).withRows(inner, null)),
                selection,
                false,
                OrderAndLimit.NONE.withSorts(sorts),
                query.extras().withHooks(hooks(true)));
    }

    /**
     * Returns the outer query, which takes over the paging.
     *
     * @param change what else is done to the inner one
     */
    public SelectNode pagedOutside(UnaryOperator<SelectNode> change) {
        SelectNode inner = inner();
        // Raw SQL, such as distinct on, can choose rows by the order.
        List<SortItem> deciding = hasInnerHooks(inner)
                ? Lists.map(
                        inner.ordering().sorts(),
                        sort -> sort.withKey(
                                sort.key(), sort.byAlias() && exports.nodes().contains(sort.key())))
                : List.of();
        return around(change.apply(inner.withOrdering(OrderAndLimit.NONE.withSorts(deciding))))
                .withOrdering(query.ordering().withSorts(sorts));
    }

    /** Outside, a raw lock would miss the stored rows, and a raw limit would count the elements of lists. */
    private List<Hook> hooks(boolean outside) {
        boolean keepsClauses = RawClauses.lock(query) || Trees.hasList(query);
        return query.extras().hooks().stream()
                .filter(hook -> isHint(hook)
                        || outside == (AT_THE_ENDS.contains(hook.point()) && !(keepsClauses && RawClauses.isOne(hook))))
                .toList();
    }

    /** A hint can be about the query's tables or about the whole statement, and is passed over where it does not fit. */
    private static boolean isHint(Hook hook) {
        return hook.point() == Hook.Point.AFTER_KEYWORD
                && hook.sql() instanceof SqlText sql
                && sql.parts().isEmpty()
                && Keywords.isComment(sql.outline());
    }

    /** Tells whether a query has raw SQL among its clauses, which may change its rows. */
    public static boolean hasInnerHooks(SelectNode query) {
        return query.extras().hooks().stream().anyMatch(hook -> !AT_THE_ENDS.contains(hook.point()));
    }
}
