package dev.rowloom.internal.save;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableRef;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A save as it was built.
 *
 * @param values those that are set by name
 * @param conditions each as it was given, since none may be skipped
 */
public record SaveJob(
        TableRef table, Selection selection, Map<Column, Node> values, List<Node> conditions, StatementClauses extras) {

    public SaveJob setting(Map<Column, Node> other) {
        return new SaveJob(table, selection, other, conditions, extras);
    }

    public SaveJob and(Node condition) {
        return new SaveJob(table, selection, values, Lists.append(conditions, condition), extras);
    }

    public SaveJob with(StatementClauses other) {
        return new SaveJob(table, selection, values, conditions, other);
    }

    Node where() {
        return Operation.allOf(conditions);
    }

    String name() {
        return Objects.requireNonNull(extras.name());
    }

    QueryDefinitionException mistake(String problem) {
        return new QueryDefinitionException("Query \"" + name() + "\": " + problem);
    }
}
