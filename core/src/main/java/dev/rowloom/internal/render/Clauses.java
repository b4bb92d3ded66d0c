package dev.rowloom.internal.render;

import dev.rowloom.internal.tree.Hook;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.StatementClauses;
import java.util.List;
import java.util.function.Consumer;

/** Writes what queries and writes have in common. */
final class Clauses {

    private final SqlBuffer sql;
    private final ExpressionRenderer expressions;

    Clauses(SqlBuffer sql, ExpressionRenderer expressions) {
        this.sql = sql;
        this.expressions = expressions;
    }

    void leading(StatementClauses extras, Hook.Point point) {
        for (Node hook : extras.at(point)) {
            expressions.raw(hook);
            sql.add(" ");
        }
    }

    void trailing(StatementClauses extras, Hook.Point point) {
        for (Node hook : extras.at(point)) {
            sql.add(" ");
            expressions.raw(hook);
        }
    }

    void condition(String keyword, Node condition) {
        if (condition != Skipped.CONDITION) {
            sql.add(keyword);
            expressions.predicate(condition);
        }
    }

    <T> void list(String keyword, List<T> items, Consumer<T> write) {
        sql.add(items.isEmpty() ? "" : keyword);
        sql.join(items, ", ", write);
    }
}
