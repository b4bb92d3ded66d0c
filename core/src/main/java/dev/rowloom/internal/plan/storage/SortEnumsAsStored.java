package dev.rowloom.internal.plan.storage;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Indexes;
import dev.rowloom.internal.plan.support.Nullability;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Sorts by an enum column itself, and so by its index, where the engine's order of the labels is Java's. It comes late, since
 * a union would make a text of the column.
 *
 * <pre>order by case status when 'NEW' then 0 .. end  ->  order by status</pre>
 */
final class SortEnumsAsStored extends Rewriter {

    private final Engine engine;
    private final Indexes indexes;

    /** Gives the label of a rank that a cursor holds. */
    private record LabelAt(List<String> labels) implements UnaryOperator<Object> {

        @Override
        public Object apply(Object rank) {
            return labels.get(Math.max(0, Math.min(labels.size() - 1, ((Number) rank).intValue())));
        }
    }

    SortEnumsAsStored(Engine engine, SchemaFacts facts) {
        this.engine = engine;
        this.indexes = new Indexes(facts);
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        return select.withOrdering(select.ordering()
                .withSorts(Lists.map(select.ordering().sorts(), sort -> {
                    Column column = sort.byAlias() || Trees.isGrouped(select) ? null : columnOf(sort.key());
                    // MySQL sorts its empty label after null, though neither has a rank.
                    boolean same = column != null
                            && (!engine.has(Trait.ENUMS_COMPARE_AS_TEXT)
                                    || Nullability.isNeverNull(column, select.rows(), indexes.facts()));
                    return column != null && same ? sort.withKey(column, false) : sort;
                })));
    }

    /** A cursor's comparison of rows. */
    @Override
    public Node node(Node node) {
        if (!(node instanceof Operation test)
                || test.operator().form() != Operator.Form.COMPARISON
                || !test.operands().stream().allMatch(operand -> Nodes.applies(operand, Operator.ROW))) {
            return super.node(node);
        }
        List<Node> keys = new ArrayList<>(nodes(((Operation) test.operands().get(0)).operands()));
        List<Node> position = new ArrayList<>(nodes(((Operation) test.operands().get(1)).operands()));
        for (int i = 0; i < keys.size(); i++) {
            Column column = columnOf(keys.get(i));
            if (column != null && position.get(i) instanceof Slot rank) {
                keys.set(i, column);
                position.set(
                        i,
                        new Slot(
                                rank.index(),
                                column.type().stored(),
                                0,
                                Slot.Binding.UNTYPED,
                                new LabelAt(Objects.requireNonNull(column.type().labels())
                                        .texts())));
            }
        }
        return Operation.test(test.operator(), Operation.row(keys), Operation.row(position));
    }

    private @Nullable Column columnOf(Node key) {
        return key instanceof Operation rank
                        && rank.operator() == Operator.ENUM_RANK
                        && rank.operands().get(0) instanceof Column column
                        && indexes.isStoredInOrder(column)
                        && indexes.has(column)
                ? column
                : null;
    }
}
