package dev.rowloom.internal.pipeline;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.plan.resolve.ResolvePhase;
import dev.rowloom.internal.text.Keywords;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.StatementNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/**
 * The plain text at the two ends of a statement, such as a comment with a trace id. It can differ on each execution, so
 * it is kept out of the shape and added to the cached SQL.
 *
 * @param rest the statement without it
 */
record OuterText(String before, StatementNode rest, String after) {

    static OuterText of(StatementNode statement, Engine engine) {
        List<Hook> hooks = statement.extras().hooks();
        if (hooks.isEmpty()) {
            return new OuterText("", statement, "");
        }
        List<Hook> kept = new ArrayList<>(hooks);
        List<String> before = take(kept, Hook.Point.BEFORE_QUERY, engine, text -> true);
        Collections.reverse(kept);
        // Planning may have to move a query's own clause, such as a lock, into a derived table.
        List<String> after = take(
                kept,
                Hook.Point.AFTER_QUERY,
                engine,
                text -> !(statement instanceof SelectNode) || Keywords.isComment(text));
        Collections.reverse(kept);
        Collections.reverse(after);
        return new OuterText(
                before.isEmpty() ? "" : String.join(" ", before) + " ",
                statement.withExtras(statement.extras().withHooks(kept)),
                after.isEmpty() ? "" : " " + String.join(" ", after));
    }

    /** Removes the hooks at a point up to the first that needs planning, so that all keep their order. */
    private static List<String> take(
            List<Hook> hooks, Hook.Point point, Engine engine, Predicate<String> staysOutside) {
        List<String> texts = new ArrayList<>();
        for (Iterator<Hook> each = hooks.iterator(); each.hasNext(); ) {
            Hook hook = each.next();
            if (hook.point() == point) {
                String text = ResolvePhase.plainText(hook.sql(), engine);
                if (text == null || !staysOutside.test(text)) {
                    break;
                }
                texts.add(text);
                each.remove();
            }
        }
        return texts;
    }

    String around(String sql) {
        return before.isEmpty() && after.isEmpty() ? sql : before + sql + after;
    }
}
