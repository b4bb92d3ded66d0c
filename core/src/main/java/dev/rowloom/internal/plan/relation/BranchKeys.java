package dev.rowloom.internal.plan.relation;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Decorrelation;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.type.Kind;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts the test for a list's branch into the key by which its rows are looked up. Beside the key, it would be applied to each
 * of those rows, in each row of the other lists.
 *
 * <pre>branch.n = 1 and r.customer = c.id  ->  r.customer = case when branch.n = 1 then c.id end</pre>
 */
final class BranchKeys {

    private BranchKeys() {}

    /** Returns null if no equality ties the first table to the parent. */
    static @Nullable SelectNode gated(SelectNode query, Node gate, Engine engine, SchemaFacts facts) {
        Rows rows = query.rows();
        List<Node> tests = Lists.map(Operation.conjuncts(rows.where()), test -> {
            if (Decorrelation.ownSide(test, rows) instanceof Column own
                    && own.table().equals(query.mainTable())
                    && keepsMeaning((Operation) test, own, engine, facts)) {
                return Operation.test(
                        Operator.EQ, own, Operation.when(gate, Objects.requireNonNull(Trees.equatedWith(test, own))));
            }
            return test;
        });
        return tests.equals(Operation.conjuncts(rows.where()))
                ? null
                : query.withRows(rows.withWhere(Operation.allOf(tests)));
    }

    /** Inside {@code case} the parent's column has no collation and no type of its own. */
    private static boolean keepsMeaning(Operation equality, Column own, Engine engine, SchemaFacts facts) {
        if (!engine.has(Trait.COMPARES_BY_LEFT_COLUMN)) {
            return true;
        }
        StoredColumn stored = facts.of(own);
        return stored != null
                && stored.kind() != null
                && stored.type().fits(own.type())
                && (own.type().kind() != Kind.STRING
                        || equality.operands().get(0).equals(own));
    }
}
