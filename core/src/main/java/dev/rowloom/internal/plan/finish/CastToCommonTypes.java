package dev.rowloom.internal.plan.finish;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Combined;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.PerRow;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.SqlText;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Casts the values that meet in a choice, a union or a comparison to one type, where a declared type can stand for
 * columns that do not mix: PostgreSQL's {@code json} and {@code jsonb}, or its {@code varchar[]} and {@code text[]}.
 *
 * <pre>coalesce(old_json, new_jsonb)  ->  coalesce(cast(old_json as jsonb), cast(new_jsonb as jsonb))</pre>
 */
final class CastToCommonTypes extends Rewriter {

    private static final Set<Operator> CHOICES =
            EnumSet.of(Operator.CASE, Operator.CASE_ON, Operator.COALESCE, Operator.NULL_IF);

    private final Engine engine;

    CastToCommonTypes(Engine engine) {
        this.engine = engine;
    }

    @Override
    public Node node(Node original) {
        Node node = super.node(original);
        if (node instanceof Combined pair) {
            return new Combined(cast(pair.left()), cast(pair.right()));
        }
        if (node instanceof PerRow choice) {
            return new PerRow(Lists.map(choice.pairs(), this::cast), cast(choice.otherwise()));
        }
        return node instanceof Operation operation && mixes(operation)
                ? new Operation(operation.operator(), Lists.map(operation.operands(), this::cast), operation.type())
                : node;
    }

    /** A bound value beside a column takes the column's type, and a cast would keep its index from being used. */
    private static boolean mixes(Operation operation) {
        List<Node> operands = operation.operands();
        return CHOICES.contains(operation.operator())
                || (operation.operator().form() == Operator.Form.COMPARISON
                        && !(operands.get(0) instanceof Column
                                && operands.stream().skip(1).allMatch(Slot.class::isInstance)));
    }

    private Node cast(Node value) {
        String type = value instanceof Slot ? null : engine.commonType(value.type());
        return type == null
                ? value
                : new SqlText(
                        List.of("cast(", " as " + type + ")"), List.of(value), SqlText.Style.SCALAR, value.type());
    }
}
