package dev.rowloom.internal.build;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.ValueType;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A to-many relation, which makes its target only when it is used. */
public final class ToMany<T extends Table<T>> implements Many<T> {

    private final Relation relation;
    private final Supplier<T> factory;
    private final @Nullable Node customization;
    private final Function<T, Node> on;

    private ToMany(Relation relation, Supplier<T> factory, @Nullable Node customization, Function<T, Node> on) {
        this.customization = customization;
        this.relation = relation;
        this.factory = factory;
        this.on = on;
    }

    public static <T extends Table<T>> Many<T> direct(
            TableBase<?> owner, String name, Supplier<T> target, Function<T, Condition> on) {
        return new ToMany<>(
                owner.state.relation(name, Relation.Cardinality.MANY),
                target,
                null,
                table -> Parts.node(on.apply(table)));
    }

    public static <L extends Table<L>, T extends Table<T>> Many<T> through(
            TableBase<?> owner, String name, Many<L> links, Function<L, T> to) {
        L link = links.table();
        TableRef linkRef = Parts.table(link);
        TableState<T> target = TableState.of(to.apply(link));
        Function<T, Node> linked = target.on();
        if (linked == null || !startsAt(target.ref(), linkRef)) {
            throw new QueryDefinitionException("hasManyThrough(\"" + name
                    + "\", ..) needs a function that follows a to-one relation of the link table "
                    + linkRef.qualifiedName() + ", as in PostTag::tag.");
        }
        // A test for a link, and no join to it, so that a target with two links still comes once.
        return new ToMany<>(
                owner.state.relation(name, Relation.Cardinality.MANY),
                target.factory(),
                target.use().customization(),
                table -> {
                    Rows rows = Rows.from(SourceNode.of(linkRef)).andWhere(linked.apply(table));
                    return Operation.test(
                            Operator.EXISTS,
                            new Subquery(new SelectNode(rows, new Selection.Leaf(Literal.ONE)), false, ValueType.INT));
                });
    }

    private static boolean startsAt(TableRef path, TableRef start) {
        Relation step = path.relation();
        return step != null && path.isToOne() && (step.owner().equals(start) || startsAt(step.owner(), start));
    }

    @Override
    public Many<T> where(Function<T, Condition> condition) {
        return new ToMany<>(
                relation,
                factory,
                customization,
                table -> Operation.and(on.apply(table), Parts.node(condition.apply(table))));
    }

    @Override
    public T table() {
        return TableInstances.make(factory, new TableInstances.Use(null, relation, customization), on);
    }

    @Override
    public T as(String alias) {
        return TableInstances.make(
                factory, new TableInstances.Use(Names.require(alias, "alias"), relation, customization), on);
    }
}
