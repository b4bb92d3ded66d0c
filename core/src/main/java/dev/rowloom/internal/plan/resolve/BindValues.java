package dev.rowloom.internal.plan.resolve;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Shape;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.ValueList;
import dev.rowloom.internal.tree.VariableRef;
import dev.rowloom.internal.tree.WriteNode;
import java.util.List;

/**
 * Replaces each value and variable by its slot, so that no later step can see a value.
 *
 * <pre>name = 'Ann'  ->  name = ?</pre>
 */
final class BindValues extends Rewriter {

    private final Shape shape;
    private List<StatementClauses.Binding> bindings = List.of();

    BindValues(Shape shape) {
        this.shape = shape;
    }

    @Override
    public SelectNode select(SelectNode select) {
        List<StatementClauses.Binding> outer = bindings;
        bindings = Lists.concat(outer, select.extras().variables());
        SelectNode bound = super.select(select.withExtras(select.extras().withVariables(List.of())));
        bindings = outer;
        return bound;
    }

    @Override
    public WriteNode write(WriteNode write) {
        bindings = write.extras().variables();
        WriteNode plain = write.withExtras(write.extras().withVariables(List.of()));
        return super.write(
                shape.firstRowSlot() < 0
                        ? plain
                        : plain.with(
                                plain.clauses().withRows(byPlace(plain.clauses().moreRows()))));
    }

    private List<List<Node>> byPlace(List<List<Node>> rows) {
        int[] next = {shape.firstRowSlot()};
        return Lists.map(rows, row -> Lists.map(row, value -> new Slot(next[0]++, value.type(), 0)));
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Value value) {
            return new Slot(shape.slotOf(value), value.type(), 0);
        }
        if (node instanceof ValueList list) {
            return new Slot(shape.slotOf(list), list.type(), list.sizeClass());
        }
        if (node instanceof Operation test && ExactText.suits(test) && Nodes.contains(test, this::isExact)) {
            return ExactText.of(test.rewrite(this));
        }
        return node instanceof VariableRef variable ? node(bindingOf(variable).value()) : super.node(node);
    }

    private boolean isExact(Node node) {
        return node instanceof VariableRef variable && bindingOf(variable).exact();
    }

    private StatementClauses.Binding bindingOf(VariableRef variable) {
        for (int i = bindings.size() - 1; i >= 0; i--) {
            if (bindings.get(i).variable().equals(variable)) {
                return bindings.get(i);
            }
        }
        throw new QueryDefinitionException(
                "The variable \"" + variable.name() + "\" has no value. Call bind(variable, value) on the statement.");
    }
}
