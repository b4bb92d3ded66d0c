package dev.rowloom.internal.dsl.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.SortKey;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.Aggregates;
import dev.rowloom.internal.dsl.expr.BooleanExpression;
import dev.rowloom.internal.dsl.expr.Expression;
import dev.rowloom.internal.dsl.projection.Selected;
import dev.rowloom.internal.dsl.statement.NestedWrites;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Note;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.RelationTests;
import dev.rowloom.internal.tree.Requirements;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableInstanceId;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.statement.Children;
import dev.rowloom.statement.Links;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A to-many relation, which makes its target only when it is used. */
public final class ToMany<T extends Table<T>> implements Many<T> {

    /** A table of its own for the targets, and their query in order. */
    public record Use(Table<?> table, SelectNode query) {}

    private final Targets<T> targets;
    private final boolean required;

    private ToMany(Targets<T> targets, boolean required) {
        this.targets = targets;
        this.required = required;
    }

    public static <T extends Table<T>> Many<T> direct(
            TableBase<?> owner, String name, Supplier<T> target, Function<T, Condition> on) {
        return direct(owner, name, target, null, on);
    }

    public static <T extends Table<T>> Many<T> direct(
            TableBase<?> owner, String name, TableState<T> target, Function<T, Condition> on) {
        return direct(owner, name, target.factory(), target.use().customization(), on);
    }

    private static <T extends Table<T>> Many<T> direct(
            TableBase<?> owner,
            String name,
            Supplier<T> target,
            @Nullable Node customization,
            Function<T, Condition> on) {
        Relation relation = TableState.any(owner).relation(name, Relation.Cardinality.MANY);
        return new ToMany<>(new Targets<>(relation, target, customization, on.andThen(Unwrap::node)), false);
    }

    public static <L extends Table<L>, T extends Table<T>> Many<T> through(
            TableBase<?> owner, String name, Many<L> links, Function<L, T> to) {
        String method = "hasManyThrough(\"" + name + "\", ..)";
        Relation plain = TableState.any(owner).relation(name, Relation.Cardinality.MANY);
        Relation relation = new Relation(plain.owner(), plain.name(), plain.cardinality(), true);
        return new ToMany<>(Chains.toOne(own(links).plain(method), to, method).as(relation), false);
    }

    @SuppressWarnings("unchecked") // the only implementation, with the same type argument
    private static <T extends Table<T>> ToMany<T> own(Many<T> relation) {
        return Unwrap.own(relation, ToMany.class, "relation");
    }

    public static ToMany<?> any(Many<?> relation) {
        return own(relation);
    }

    /** Narrows the relation and appends to its order, whatever the class of its table. */
    public ToMany<T> refined(Function<Table<?>, Node> condition, Function<Table<?>, List<SortItem>> order) {
        return new ToMany<>(targets.where(condition::apply).orderBy(order::apply), required);
    }

    /** Returns the order that the relation declares, for a table of its targets. */
    @SuppressWarnings("unchecked") // the caller took the table from this relation
    public List<SortItem> orderAt(Table<?> table) {
        return targets.order().apply((T) table);
    }

    /** Limits the relation, unless its own limit is lower. */
    public Many<T> atMost(long rows) {
        return targets.paging().limit() instanceof Value own && own.stored() instanceof Long limit && limit <= rows
                ? this
                : limit(rows);
    }

    /** Returns a use whose limit is in its query. */
    public Use use() {
        T table = targets.unpaged();
        return new Use(table, targets.query(table, Selection.one()));
    }

    /** Returns a use whose limit is in its table's condition, for a join. */
    public Use joinable() {
        T table = targets.table(null, new TableInstanceId());
        return new Use(table, targets.paged(OrderAndLimit.NONE).query(table, Selection.one()));
    }

    @Override
    public Many<T> where(Function<T, Condition> condition) {
        return with(targets.where(condition.andThen(Unwrap::node)));
    }

    @Override
    public Many<T> orderBy(Function<T, SortKey> key) {
        return with(targets.orderBy(key.andThen(given -> List.of(Unwrap.sort(given)))));
    }

    @Override
    public Many<T> limit(long rows) {
        return with(targets.paged(targets.paging().withLimit(Values.count(rows, "limit"))));
    }

    @Override
    public Many<T> offset(long rows) {
        return with(targets.paged(targets.paging().withOffset(Values.count(rows, "offset"))));
    }

    @Override
    public Many<T> required() {
        return new ToMany<>(targets, true);
    }

    @Override
    public <U extends Table<U>> Many<U> chain(Function<T, Many<U>> next) {
        Function<T, Targets<U>> step = link -> own(next.apply(link)).plain("chain(..)");
        return new ToMany<>(Chains.toMany(targets, step), required);
    }

    @Override
    public <U extends Table<U>> Many<U> chainToOne(Function<T, U> next) {
        return new ToMany<>(Chains.toOne(targets, next, "chainToOne(..)"), required);
    }

    @Override
    public <R> Selectable<List<R>> list(Function<T, ? extends Selectable<R>> element) {
        T table = targets.unpaged();
        SelectNode elements = Requirements.applied(targets.query(table, Unwrap.selection(element.apply(table))));
        Selection list = new Selection.Leaf(new NestedList(elements));
        return Selected.of(required ? requiring(list, elements) : list);
    }

    @Override
    public <R> Selectable<R> first(Function<T, ? extends Selectable<R>> element) {
        Function<T, Selection> read = element.andThen(Unwrap::selection);
        Targets<T> candidates = targets;
        Selection.IfMatched first = firstOf(candidates, read);
        if (Requirements.of(first.inner()) != Skipped.CONDITION) {
            candidates = targets.where(read.andThen(Requirements::of));
            first = firstOf(candidates, read);
        }
        if (SelectedField.of(first).stream()
                .anyMatch(field -> Nodes.containsAggregate(field.node()) || Nodes.hasWindow(field.node()))) {
            throw new QueryDefinitionException(
                    "first(..) on " + first.row().table()
                            + " has an aggregate or a window function, which would see the rows of other parents. Use the relation's aggregate(..) or count().");
        }
        return Selected.of(
                required ? requiring(first, candidates.query(candidates.unpaged(), Selection.one())) : first);
    }

    private Selection.IfMatched firstOf(Targets<T> candidates, Function<T, Selection> read) {
        OrderAndLimit paging = candidates.paging();
        Targets<T> one = candidates.paged(wantsNone(paging) ? paging : paging.withLimit(Literal.ONE));
        Relation toOne = new Relation(
                candidates.relation().owner(), candidates.relation().name(), Relation.Cardinality.HAS_ONE);
        T table = TableInstances.make(
                candidates.factory(),
                new TableInstances.Use(null, toOne, candidates.customization(), new TableInstanceId()),
                new TableInstances.JoinCondition<>(one::condition));
        return new Selection.IfMatched(read.apply(table), new TableMention(Unwrap.table(table)), required);
    }

    @Override
    public NumberExpr<Long> count() {
        return aggregate(table -> Aggregates.countAll(), "count()");
    }

    @Override
    public <V, E extends Expr<V>> E aggregate(Function<T, E> aggregate) {
        return aggregate(aggregate, "aggregate(..)");
    }

    private <V, E extends Expr<V>> E aggregate(Function<T, E> aggregate, String method) {
        T table = plain(method).table(null, new TableInstanceId());
        E value = aggregate.apply(table);
        Node node = Unwrap.node(value);
        if (!Nodes.containsAggregate(node)) {
            throw new QueryDefinitionException("aggregate(..) on " + Unwrap.table(table)
                    + " needs an aggregate, such as sum(..) or max(..). For the value of one row use first(..).");
        }
        SelectNode query = new SelectNode(rowsOf(table), new Selection.Leaf(node));
        return Expression.like(value, new Subquery(query, true, node.type()));
    }

    @Override
    public Condition exists() {
        return new BooleanExpression(
                RelationTests.exists(rowsOf(plain("exists()").table(null, new TableInstanceId()))));
    }

    @Override
    public Condition some(Function<T, Condition> condition) {
        return test(RelationTests::some, condition, "some(..)");
    }

    @Override
    public Condition every(Function<T, Condition> condition) {
        return test(RelationTests::every, condition, "every(..)");
    }

    @Override
    public Condition none(Function<T, Condition> condition) {
        return test(RelationTests::none, condition, "none(..)");
    }

    private Condition test(BiFunction<Rows, Node, Node> quantifier, Function<T, Condition> condition, String method) {
        T table = plain(method).table(null, new TableInstanceId());
        return new BooleanExpression(quantifier.apply(rowsOf(table), Unwrap.node(condition.apply(table))));
    }

    @Override
    public T table() {
        return plain("table()").table(null, null);
    }

    @Override
    public T as(String alias) {
        return plain("as(..)").table(Names.require(alias, "alias"), null);
    }

    @Override
    public Children<T> children() {
        return new NestedWrites<>(plain("children()")).children();
    }

    @Override
    public <K> Links<K> linksBy(Function<T, ? extends Expr<K>> uniqueColumn) {
        return new NestedWrites<>(plain("linksBy(..)")).links(uniqueColumn);
    }

    private Targets<T> plain(String method) {
        if (required) {
            throw new QueryDefinitionException("required() applies to list(..) and first(..), and not to " + method
                    + ". To drop the parents that have no " + targets.relation().name()
                    + ", filter by the relation's exists().");
        }
        return targets;
    }

    private static Selection requiring(Selection selection, SelectNode targets) {
        OrderAndLimit paging = targets.ordering();
        Rows rows = paging.offset() == null && !wantsNone(paging) ? targets.rows() : targets.unorderedRows();
        return new Selection.Noted(selection, new Note.Requirement(RelationTests.exists(rows)));
    }

    private static boolean wantsNone(OrderAndLimit paging) {
        return paging.limit() instanceof Value limit && Objects.equals(limit.stored(), 0L);
    }

    private static Rows rowsOf(Table<?> table) {
        return Rows.from(SourceNode.of(Unwrap.table(table)));
    }

    private Many<T> with(Targets<T> other) {
        return new ToMany<>(other, required);
    }
}
