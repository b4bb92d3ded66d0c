package dev.rowloom.internal.plan.storage;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.plan.support.Origins;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conversion;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import java.util.Set;

/**
 * Compares two rows of an enum column that is declared as text in the order in which they sort. An emulated limit counts
 * the rows before one that way.
 *
 * <pre>a.state &lt; b.state  ->  a.state + 0 &lt; b.state + 0</pre>
 */
final class CompareEnumsAsSorted extends Rewriter {

    private final Engine engine;
    private final SchemaFacts facts;

    CompareEnumsAsSorted(Engine engine, SchemaFacts facts) {
        this.engine = engine;
        this.facts = facts;
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Operation test
                && Set.of(Operator.LT, Operator.LE, Operator.GT, Operator.GE).contains(test.operator())
                && test.operands().get(0) instanceof Column left
                && test.operands().get(1) instanceof Column right
                && left.isStoredAs(right)) {
            StoredColumn stored = facts.of(left);
            if (stored != null && Origins.isSortedByNumber(left, stored, engine)) {
                return Operation.test(
                        test.operator(), Conversion.of("({0} + 0)", left), Conversion.of("({0} + 0)", right));
            }
        }
        return super.node(node);
    }
}
