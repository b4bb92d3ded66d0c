package dev.rowloom.internal.plan.finish;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;

/** Refuses a query that joins more tables than the engine can. */
final class CheckJoinCount extends Rewriter {

    private final Engine engine;

    CheckJoinCount(Engine engine) {
        this.engine = engine;
    }

    @Override
    public SelectNode select(SelectNode select) {
        int tables = select.rows().joins().size();
        if (tables > engine.maxJoinedTables()) {
            throw new UnsupportedFeatureException(engine.dialect() + " can join " + engine.maxJoinedTables()
                    + " tables at most, and this needs " + tables
                    + " for its joins, relations and lists. Read some of them with a second query.");
        }
        return super.select(select);
    }
}
