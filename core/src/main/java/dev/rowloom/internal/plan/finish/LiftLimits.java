package dev.rowloom.internal.plan.finish;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.ServerLimit;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.StatementNode;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Finds the limits of a server that a statement could meet, and lifts those that a hint can. */
final class LiftLimits extends Rewriter {

    private static final String OPENING = "/*+";

    private final Engine engine;
    private final SchemaFacts facts;

    LiftLimits(Engine engine, SchemaFacts facts) {
        this.engine = engine;
        this.facts = facts;
    }

    static Set<ServerLimit> metBy(StatementNode statement, Engine engine, SchemaFacts facts) {
        Set<ServerLimit> limits = EnumSet.noneOf(ServerLimit.class);
        if (LongSortKeys.in(statement, engine, facts)) {
            limits.add(ServerLimit.SORT_LENGTH);
        }
        new Rewriter() {
            @Override
            public Node node(Node node) {
                if (Nodes.applies(node, Operator.STRING_CONCAT)
                        || Nodes.applies(node, Operator.STRING_CONCAT_DISTINCT)) {
                    limits.add(ServerLimit.CONCAT_LENGTH);
                }
                return super.node(node);
            }

            @Override
            public SourceNode source(SourceNode source) {
                if (RecursiveArms.isSelf(source)) {
                    limits.add(ServerLimit.RECURSION_DEPTH);
                }
                return super.source(source);
            }
        }.statement(statement);
        return limits;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        List<Hook> hooks = statement.extras().hooks();
        for (ServerLimit limit : metBy(statement, engine, facts)) {
            String hint = engine.hint(limit);
            hooks = hint == null ? hooks : with(hint, hooks);
        }
        return statement.withExtras(statement.extras().withHooks(hooks));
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
                StatementClauses.raw(Hook.Point.AFTER_KEYWORD, OPENING + " " + hint + " */")
                        .hooks(),
                hooks);
    }
}
