package dev.rowloom.internal.write;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.StoredLink;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.statement.NestedWrite;
import java.util.List;
import java.util.Map;

/**
 * A nested write.
 *
 * @param target the table itself, whose columns the action has
 */
public record RelationChange(Relation relation, TableRef target, StoredLink link, Action action)
        implements NestedWrite {

    /** What is done. Its keys are stored values, each once. */
    public sealed interface Action {}

    /** Inserts children. */
    public record AddChildren(List<Map<Column, Node>> rows) implements Action {}

    /** Deletes children. */
    public record RemoveChildren(Column by, List<Object> keys) implements Action {}

    /**
     * Inserts, updates and deletes children.
     *
     * @param required the columns with no default that the records have, and that a row lacks where its record has null
     */
    public record ReplaceChildren(Column by, List<Map<Column, Node>> rows, List<Column> required) implements Action {}

    /** Links targets, and if it {@code replaces}, unlinks the others. */
    public record Link(Column by, List<Object> keys, boolean creates, boolean replaces) implements Action {}

    /** Unlinks targets. */
    public record Unlink(Column by, List<Object> keys) implements Action {}

    public TableRef owner() {
        return relation.owner();
    }

    public String name() {
        return relation.owner() + "." + relation.name();
    }
}
