package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.List;

/** A query. */
public record SelectNode(
        Rows rows, Selection selection, boolean distinct, OrderAndLimit ordering, StatementClauses extras)
        implements StatementNode {

    public SelectNode(Rows rows, Selection selection) {
        this(rows, selection, false, OrderAndLimit.NONE, StatementClauses.NONE);
    }

    @Override
    public StatementKind kind() {
        return StatementKind.SELECT;
    }

    @Override
    public TableRef mainTable() {
        return rows.joins().get(0).table();
    }

    /** Returns the selection of a query that planning has flattened. */
    public Selection.Flat flat() {
        return (Selection.Flat) selection;
    }

    public SelectNode withRows(Rows other) {
        return new SelectNode(other, selection, distinct, ordering, extras);
    }

    public SelectNode withSelection(Selection other) {
        return new SelectNode(rows, other, distinct, ordering, extras);
    }

    /** Returns a flattened query that gives these columns, and whose rows are never read. */
    public SelectNode selecting(List<? extends Node> columns) {
        List<Output> outputs = new ArrayList<>();
        columns.forEach(column -> outputs.add(new Output("c" + (outputs.size() + 1), column)));
        List<SortItem> sorts = Lists.map(
                ordering.sorts(), sort -> sort.withKey(sort.key(), sort.byAlias() && columns.contains(sort.key())));
        return withSelection(Selection.Flat.unread(List.copyOf(outputs))).withOrdering(ordering.withSorts(sorts));
    }

    /** Returns the same rows as those of this query of one table, with its limit and offset as a condition. */
    public Rows unorderedRows() {
        return ordering.isPaged() ? rows.andWhere(RelationTests.among(mainTable(), this)) : rows;
    }

    public SelectNode withDistinct(boolean other) {
        return new SelectNode(rows, selection, other, ordering, extras);
    }

    public SelectNode withOrdering(OrderAndLimit other) {
        return new SelectNode(rows, selection, distinct, other, extras);
    }

    @Override
    public SelectNode withExtras(StatementClauses other) {
        return new SelectNode(rows, selection, distinct, ordering, other);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(StatementKind.SELECT);
        shape.token(distinct);
        // Planning must recognize a group key, or a distinct column, wherever it is repeated.
        boolean matching = shape.matchRepeats(true);
        shape.nodes(rows.groupBy());
        shape.matchRepeats(matching || distinct);
        selection.describe(shape);
        shape.matchRepeats(matching);
        shape.number(rows.joins().size());
        for (JoinNode join : rows.joins()) {
            shape.token(join.type());
            shape.number((join.optional() ? 2 : 0) + (join.source().lateral() ? 1 : 0));
            shape.table(join.table());
            join.on().describe(shape);
        }
        rows.where().describe(shape);
        rows.having().describe(shape);
        ordering.describe(shape);
        extras.describe(shape);
    }

    public SelectNode rewrite(Rewriter rewriter) {
        return rewriteClauses(rewriter, Lists.map(rows.joins(), join -> join.rewrite(rewriter)));
    }

    /** Rewrites all but the joins, which are replaced by those given. */
    public SelectNode rewriteClauses(Rewriter rewriter, List<JoinNode> joins) {
        return withRows(new Rows(joins, rewriter.node(rows.where()), rewriter.nodes(rows.groupBy()), rows.having()))
                .rewriteAfterGrouping(rewriter);
    }

    /** Rewrites the clauses that see groups rather than rows. */
    public SelectNode rewriteAfterGrouping(Rewriter rewriter) {
        Selection selected = selection.rewrite(rewriter);
        Rows filtered = new Rows(rows.joins(), rows.where(), rows.groupBy(), rewriter.node(rows.having()));
        return new SelectNode(filtered, selected, distinct, ordering.rewrite(rewriter), extras.rewrite(rewriter));
    }
}
