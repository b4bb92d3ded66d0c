package dev.rowloom.internal.dsl.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlPart;
import dev.rowloom.expr.SqlType;
import dev.rowloom.fragment.RawFragment;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.DeclaredType;
import dev.rowloom.internal.dsl.expr.PlainExpression;
import dev.rowloom.internal.dsl.projection.NamedFields;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.SourcePart;
import dev.rowloom.internal.tree.TableInstanceId;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.projection.Fields;
import dev.rowloom.table.Table;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What one instance of a table knows about itself. */
public final class TableState<T extends Table<T>> {

    /** The name or the alias of a table, as its customization is given them. */
    public record Placeholder(Node node) implements SqlPart {}

    private final TableRef ref;
    private final TableInstances.Use use;
    private final Supplier<T> factory;
    private volatile TableInstances.@Nullable JoinCondition<T> tie;
    private volatile @Nullable KnownPaths paths;

    TableState(TableRef ref, TableInstances.Use use, Supplier<T> factory) {
        this.ref = ref;
        this.use = use;
        this.factory = factory;
    }

    public static <T extends Table<T>> TableState<T> of(TableBase<T> table) {
        return Objects.requireNonNull(table, "table").state;
    }

    public static TableState<?> any(TableBase<?> table) {
        return Objects.requireNonNull(table, "table").state;
    }

    public <V, E extends Expr<V>> E column(String name, SqlType<V, E> type, Column.Role role) {
        DeclaredType<V, E> declared = DeclaredType.of(type);
        Column column =
                new Column(ref, Names.require(name, "name of a column"), declared.valueType(), role, Column.STORED);
        ref.declare(column);
        return declared.wrap(column);
    }

    public <U extends Table<U>> U toOne(
            String name, Relation.Cardinality cardinality, Supplier<U> target, Function<U, Condition> condition) {
        return path(name, cardinality, target, condition);
    }

    public <U extends Table<U>> U toOne(
            String name, Relation.Cardinality cardinality, TableState<U> target, Function<U, Condition> condition) {
        Node customization = target.use.customization();
        return customization == null
                ? path(name, cardinality, target.factory, condition)
                : toOne(relation(name, cardinality), target.factory, customization, condition);
    }

    private <U extends Table<U>> U path(
            String name, Relation.Cardinality cardinality, Supplier<U> target, Function<U, Condition> condition) {
        KnownPaths known = paths;
        U found = known == null ? null : known.find(name, cardinality, target);
        if (found != null && KnownPaths.same(of(found).ref.on(), Unwrap.node(condition.apply(found)))) {
            return found;
        }
        Relation relation = relation(name, cardinality);
        U made = toOne(relation, target, null, condition);
        if (known == null && use.relation() == null) {
            known = new KnownPaths(new AtomicInteger());
            paths = known;
        }
        if (known != null) {
            known.keep(relation, target, made);
        }
        return made;
    }

    void keepPathsIn(KnownPaths known) {
        paths = known;
    }

    private static <U extends Table<U>> U toOne(
            Relation relation, Supplier<U> target, @Nullable Node customization, Function<U, Condition> condition) {
        return TableInstances.make(
                target,
                new TableInstances.Use(null, relation, customization, null),
                new TableInstances.JoinCondition<>(condition.andThen(Unwrap::node)));
    }

    /** Returns this to-one target as another relation of its owner, which matches only where a condition holds too. */
    public T narrowed(String name, Function<Table<?>, Node> condition) {
        Relation relation =
                new Relation(Objects.requireNonNull(use.relation()).owner(), name, Relation.Cardinality.HAS_ONE);
        Function<T, Node> on = Objects.requireNonNull(tie).on();
        return TableInstances.make(
                factory,
                new TableInstances.Use(null, relation, use.customization(), null),
                new TableInstances.JoinCondition<>(table -> Operation.and(on.apply(table), condition.apply(table))));
    }

    public T as(String alias) {
        return TableInstances.make(
                factory,
                new TableInstances.Use(Names.require(alias, "alias"), use.relation(), use.customization(), use.fresh()),
                tie);
    }

    public T customize(BiFunction<SqlPart, SqlPart, RawFragment> tableAndAlias) {
        return writtenAs(
                Unwrap.part(tableAndAlias.apply(new Placeholder(SourcePart.NAME), new Placeholder(SourcePart.ALIAS))),
                use.fresh());
    }

    public T withRows(Table<?> table, Collection<?> records) {
        // With the stored table's identity, these rows would hide it in a subquery.
        return writtenAs(ConstantTables.of(table, records), new TableInstanceId());
    }

    private T writtenAs(Node sql, @Nullable TableInstanceId fresh) {
        if (use.customization() != null) {
            throw new QueryDefinitionException(
                    "The table " + ref + " is already customized. Write both customizations in one template.");
        }

        return TableInstances.make(factory, new TableInstances.Use(use.alias(), use.relation(), sql, fresh), tie);
    }

    public Fields allColumns() {
        Fields fields = new NamedFields(List.of(), List.of(), new TableMention(ref), UnaryOperator.identity());
        for (Column column : ref.columns()) {
            fields = fields.with(Names.camelCase(column.name()), new PlainExpression<>(column));
        }
        return fields;
    }

    Relation relation(String name, Relation.Cardinality cardinality) {
        return new Relation(ref, Names.require(name, "name of a relation"), cardinality);
    }

    void relate(T table, TableInstances.JoinCondition<T> by) {
        tie = by;
        ref.relateBy(by.on().apply(table), by.order().apply(table));
    }

    public TableRef ref() {
        return ref;
    }

    TableInstances.Use use() {
        return use;
    }

    Supplier<T> factory() {
        return factory;
    }

    TableInstances.@Nullable JoinCondition<T> tie() {
        return tie;
    }
}
