package dev.rowloom.internal.plan;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.tree.Extras;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementNode;
import java.util.List;

/** Lifts, for one statement, the length at which the engine stops aggregating a text. */
final class HintLongConcat extends Rewriter {

    private static final String OPENING = "/*+";

    private final Engine engine;
    private boolean concatenates;

    HintLongConcat(Engine engine) {
        this.engine = engine;
    }

    @Override
    public Node node(Node node) {
        concatenates |=
                Nodes.applies(node, Operator.STRING_CONCAT) || Nodes.applies(node, Operator.STRING_CONCAT_DISTINCT);
        return super.node(node);
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        String hint = engine.longConcatHint();
        if (hint == null) {
            return statement;
        }
        super.statement(statement);
        Extras extras = statement.extras();
        return concatenates ? statement.withExtras(extras.withHooks(with(hint, extras.hooks()))) : statement;
    }

    /** Only the first hint comment counts, so the hint joins one that is there. */
    private static List<Hook> with(String hint, List<Hook> hooks) {
        for (int i = 0; i < hooks.size(); i++) {
            if (hooks.get(i).point() == Hook.Point.AFTER_KEYWORD
                    && hooks.get(i).sql() instanceof SqlText sql
                    && sql.texts().get(0).stripLeading().startsWith(OPENING)) {
                String joined = OPENING + " " + hint + " "
                        + sql.texts().get(0).stripLeading().substring(OPENING.length());
                Node comment = new SqlText(Lists.replace(sql.texts(), 0, joined), sql.parts(), sql.style(), sql.type());
                return Lists.replace(hooks, i, new Hook(Hook.Point.AFTER_KEYWORD, comment));
            }
        }
        return Lists.concat(
                Extras.raw(Hook.Point.AFTER_KEYWORD, OPENING + " " + hint + " */")
                        .hooks(),
                hooks);
    }
}
