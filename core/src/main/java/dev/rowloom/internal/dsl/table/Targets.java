package dev.rowloom.internal.dsl.table;

import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.RelationTests;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.TableInstanceId;
import dev.rowloom.table.Table;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a to-many relation leads to. The functions are applied anew to each table that stands for them.
 *
 * @param paging the limit and the offset, with no sort
 */
public record Targets<T extends Table<T>>(
        Relation relation,
        Supplier<T> factory,
        @Nullable Node customization,
        Function<T, Node> on,
        Function<T, List<SortItem>> order,
        OrderAndLimit paging) {

    Targets(Relation relation, Supplier<T> factory, @Nullable Node customization, Function<T, Node> on) {
        this(relation, factory, customization, on, table -> List.of(), OrderAndLimit.NONE);
    }

    Targets<T> where(Function<T, Node> condition) {
        Function<T, Node> both = table -> Operation.and(on.apply(table), condition.apply(table));
        return new Targets<>(relation, factory, customization, both, order, paging);
    }

    Targets<T> orderBy(Function<T, List<SortItem>> more) {
        Function<T, List<SortItem>> all = table -> Lists.concat(order.apply(table), more.apply(table));
        return new Targets<>(relation, factory, customization, on, all, paging);
    }

    Targets<T> paged(OrderAndLimit other) {
        return new Targets<>(relation, factory, customization, on, order, other);
    }

    Targets<T> as(Relation other) {
        return new Targets<>(other, factory, customization, on, order, paging);
    }

    /** Returns a table that stands for exactly these rows. */
    public T table(@Nullable String alias, @Nullable TableInstanceId fresh) {
        return TableInstances.make(
                factory,
                new TableInstances.Use(alias, relation, customization, fresh),
                new TableInstances.JoinCondition<>(this::condition, fresh == null ? order : table -> List.of()));
    }

    /** Returns a table of its own, to which the limit and the offset have yet to be applied. */
    T unpaged() {
        return paged(OrderAndLimit.NONE).table(null, new TableInstanceId());
    }

    /** Returns the query of these rows, in order, given a table from {@link #unpaged}. */
    SelectNode query(T table, Selection selection) {
        return new SelectNode(Rows.from(SourceNode.of(Unwrap.table(table))), selection)
                .withOrdering(paging.withSorts(fullOrder(table)));
    }

    /** Returns the order with the primary key at its end. */
    List<SortItem> fullOrder(T table) {
        return SortItem.thenBy(order.apply(table), Unwrap.table(table).primaryKey(), SortItem.Direction.AS_PREVIOUS);
    }

    /** Tests that a table's row is one of these. */
    Node condition(T table) {
        if (!paging.isPaged()) {
            return on.apply(table);
        }
        Targets<T> standIn =
                new Targets<>(relation, factory, TableState.of(table).use().customization(), on, order, paging);
        return RelationTests.among(Unwrap.table(table), query(standIn.unpaged(), Selection.one()));
    }
}
