package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Keywords;
import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SqlText;
import java.util.List;

/** The raw SQL after a query that is about its rows, such as a lock or a limit, and so must stay beside its tables. */
public final class RawClauses {
    private RawClauses() {}

    static List<Hook> of(SelectNode query) {
        return query.extras().hooks().stream().filter(RawClauses::isOne).toList();
    }

    public static boolean isOne(Hook hook) {
        return hook.point() == Hook.Point.AFTER_QUERY
                && hook.sql() instanceof SqlText sql
                && !Keywords.isComment(sql.outline())
                && !Keywords.startsWithOption(sql.outline());
    }

    public static boolean lock(SelectNode query) {
        return Keywords.hasLock(textOf(query));
    }

    /** Tells whether they may choose among the rows, which a lock alone does not. */
    public static boolean mayLimit(SelectNode query) {
        return !of(query).isEmpty() && !Keywords.startsWithLock(textOf(query));
    }

    private static String textOf(SelectNode query) {
        return String.join(" ", Lists.map(of(query), hook -> ((SqlText) hook.sql()).outline()));
    }
}
