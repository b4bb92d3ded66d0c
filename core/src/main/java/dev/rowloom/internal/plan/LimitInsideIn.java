package dev.rowloom.internal.plan;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.Subquery;

/** Wraps a paged subquery of {@code in} in a derived table, where the engine allows no limit there. */
final class LimitInsideIn extends Rewriter {

    private final Engine engine;
    private final DerivedTables derived;

    LimitInsideIn(Engine engine, DerivedTables derived) {
        this.engine = engine;
        this.derived = derived;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        return engine.has(Trait.NO_LIMIT_INSIDE_IN) ? super.statement(statement) : statement;
    }

    @Override
    public Node node(Node node) {
        Node rewritten = super.node(node);
        if (rewritten instanceof Operation in
                && in.operator() == Operator.IN_QUERY
                && in.operands().get(1) instanceof Subquery subquery
                && subquery.query().ordering().isPaged()) {
            Node wrapped =
                    subquery.with(derived.wrap(subquery.query(), "an in(..) whose subquery has a limit or an offset"));
            return Operation.test(Operator.IN_QUERY, in.operands().get(0), wrapped);
        }
        return rewritten;
    }
}
