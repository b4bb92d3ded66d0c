package dev.rowloom.internal.plan.finish;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.type.Kind;

/**
 * Lets an ordered query have large JSON values, where the engine would run out of memory to sort its rows.
 *
 * <pre>select doc .. order by id  ->  select (a hint that sets sort_buffer_size) doc .. order by id</pre>
 */
final class HintJsonSort extends Rewriter {

    private final Engine engine;

    HintJsonSort(Engine engine) {
        this.engine = engine;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        String hint = engine.jsonSortHint();
        if (hint == null
                || !(statement instanceof SelectNode select)
                || select.ordering().sorts().isEmpty()
                || select.flat().nodes().stream().noneMatch(node -> node.type().kind() == Kind.JSON)) {
            return statement;
        }
        // Last, since only the first hint comment counts, and the user's own must.
        StatementClauses extras = select.extras();
        return select.withExtras(extras.withHooks(Lists.concat(
                extras.hooks(),
                StatementClauses.raw(Hook.Point.AFTER_KEYWORD, hint).hooks())));
    }
}
