package dev.rowloom.internal.pipeline;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.plan.Planner;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.StatementNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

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
        List<String> before = take(kept, Hook.Point.BEFORE_QUERY, engine);
        Collections.reverse(kept);
        List<String> after = take(kept, Hook.Point.AFTER_QUERY, engine);
        Collections.reverse(kept);
        Collections.reverse(after);
        return new OuterText(
                before.isEmpty() ? "" : String.join(" ", before) + " ",
                statement.withExtras(statement.extras().withHooks(kept)),
                after.isEmpty() ? "" : " " + String.join(" ", after));
    }

    /** Removes the hooks at a point up to the first that needs planning, so that all keep their order. */
    private static List<String> take(List<Hook> hooks, Hook.Point point, Engine engine) {
        List<String> texts = new ArrayList<>();
        for (Iterator<Hook> each = hooks.iterator(); each.hasNext(); ) {
            Hook hook = each.next();
            if (hook.point() == point) {
                String text = Planner.plainText(hook.sql(), engine);
                if (text == null) {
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
