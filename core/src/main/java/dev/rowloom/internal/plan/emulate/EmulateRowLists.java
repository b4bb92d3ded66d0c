package dev.rowloom.internal.plan.emulate;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.Set;

/**
 * Tests the rows of a list one by one, where the engine has no such list, or a value must meet its column to be compared rightly.
 *
 * <pre>(a, b) in ((?, ?), (?, ?))  ->  (a = ? and b = ?) or (a = ? and b = ?)</pre>
 */
final class EmulateRowLists extends Rewriter {

    private static final Set<String> PLAIN_TEXTS = Set.of("text", "varchar");

    private final Engine engine;
    private final SchemaFacts facts;

    EmulateRowLists(Engine engine, SchemaFacts facts) {
        this.engine = engine;
        this.facts = facts;
    }

    @Override
    public Node node(Node node) {
        if (!(node instanceof Operation test) || test.operator() != Operator.IN_ROWS) {
            return super.node(node);
        }
        List<List<Node>> rows = Lists.map(test.operands(), row -> ((Operation) row).operands());
        boolean listed = !engine.has(Trait.NO_ROW_VALUES)
                && !engine.has(Trait.UNTYPED_MARKERS)
                && rows.get(0).stream().allMatch(this::isPlain);
        return listed
                ? test
                : Operation.chain(
                        Operator.OR,
                        ValueType.BOOLEAN,
                        Lists.map(rows.subList(1, rows.size()), values -> Keys.equal(rows.get(0), values)));
    }

    private boolean isPlain(Node key) {
        StoredColumn stored = key instanceof Column column ? facts.of(column) : null;
        Kind kind = key.type().kind();
        return stored != null
                && stored.type().fits(key.type())
                && (kind.isInteger()
                        || kind == Kind.UUID
                        || (kind == Kind.STRING
                                && PLAIN_TEXTS.contains(stored.spelling().base())));
    }
}
