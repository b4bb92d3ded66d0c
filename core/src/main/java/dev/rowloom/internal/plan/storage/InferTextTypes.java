package dev.rowloom.internal.plan.storage;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Origins;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.PerRow;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Kind;
import java.util.function.UnaryOperator;

/**
 * Lets a bound text take the type of the column that it meets, as a literal would. So citext, inet and enums compare in
 * their own way, and by their index.
 *
 * <pre>email = $1::varchar  ->  email = $1</pre>
 */
final class InferTextTypes extends Rewriter {

    private final SchemaFacts facts;

    InferTextTypes(SchemaFacts facts) {
        this.facts = facts;
    }

    @Override
    public Node node(Node original) {
        Node node = super.node(original);
        if (node instanceof Operation operation
                && (operation.operator().form() == Operator.Form.COMPARISON || Origins.isChoice(operation))
                && operation.operator() != Operator.UNLESS_NULL // its first operand meets nothing
                && operation.operands().stream().anyMatch(operand -> !(operand instanceof Slot) && isText(operand))) {
            return new Operation(
                    operation.operator(), Lists.map(operation.operands(), InferTextTypes::untyped), operation.type());
        }
        return node instanceof PerRow choice
                ? new PerRow(Lists.map(choice.pairs(), InferTextTypes::untyped), choice.otherwise())
                : node;
    }

    @Override
    public WriteNode write(WriteNode write) {
        return NewValues.map(
                super.write(write),
                (column, value) -> untyped(
                        keepsText(column) && value instanceof Slot slot
                                ? slot.converted(Kind.STRING, UnaryOperator.identity())
                                : value));
    }

    /** On its way through jsonb, a value for a json column would lose its spacing and the order of its keys. */
    private boolean keepsText(Column column) {
        StoredColumn stored = column.type().kind() == Kind.JSON ? facts.of(column) : null;
        return stored != null && stored.spelling().base().equals("json");
    }

    private static Node untyped(Node node) {
        return node instanceof Slot slot && slot.binding() == Slot.Binding.TYPED && isText(slot)
                ? slot.bound(Slot.Binding.UNTYPED)
                : node;
    }

    private static boolean isText(Node node) {
        return node.type().kind() == Kind.STRING;
    }
}
