package dev.rowloom.internal.write;

import dev.rowloom.internal.tree.ByKey;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Changes the rows of a {@code hasMany} relation. Each update and delete has the parent in its condition. */
final class ChildRows {

    private static final int MOST_UPDATED_ROWS = 1_000;

    private final Parent parent;
    private final TableRef table;
    private final List<Column> foreign;
    private final List<Column> clearable;

    ChildRows(Parent parent, KeyPairs keys) {
        this.parent = parent;
        this.table = parent.target();
        this.foreign = Column.allOf(keys.foreign(), table);
        this.clearable = Column.allOf(keys.clearable(), table);
    }

    void apply() {
        RelationChange.Action action = parent.change().action();
        if (action instanceof RelationChange.AddChildren add) {
            insert(add.rows());
        } else if (action instanceof RelationChange.RemoveChildren remove) {
            parent.write(StatementKind.DELETE, table, Map.of(), own(Keys.in(remove.by(), remove.keys())));
        } else if (action instanceof RelationChange.ReplaceChildren replace) {
            replace(replace.by(), replace.rows());
        } else if (action instanceof RelationChange.Unlink unlink) {
            letGo(Keys.in(unlink.by(), unlink.keys()));
        } else {
            link((RelationChange.Link) action);
        }
    }

    private void link(RelationChange.Link link) {
        Node named = Keys.in(link.by(), link.keys());
        if (link.replaces() && !parent.isNew()) {
            letGo(Operation.test(Operator.NOT_TRUE, named));
        }
        List<Node> free = Lists.map(
                foreign,
                column -> clearable.contains(column)
                        ? Operation.test(Operator.IS_NULL, column)
                        : Operation.test(Operator.EQ, column, parent.key().get(foreign.indexOf(column))));
        parent.write(
                StatementKind.UPDATE,
                table,
                Keys.assigned(foreign, parent.key()),
                Operation.and(named, Operation.allOf(free)));
        Set<Object> own = keysOf(link.by(), named);
        long missing = link.keys().stream().filter(key -> !own.contains(key)).count();
        if (missing > 0) {
            throw parent.unavailable(missing, link.by(), "no row has, or whose row has another parent");
        }
    }

    private void replace(Column by, List<Map<Column, Node>> rows) {
        Set<Object> present = parent.isNew() ? Set.of() : keysOf(by, Skipped.CONDITION);
        Map<Object, Map<Column, Node>> staying = new LinkedHashMap<>();
        List<Map<Column, Node>> added = new ArrayList<>();
        for (Map<Column, Node> row : rows) {
            Object key = row.get(by) instanceof Value value ? value.stored() : null;
            if (key != null && present.contains(key)) {
                staying.put(key, row);
            } else {
                added.add(row);
            }
        }
        long strangers = by.role() == Column.Role.GENERATED_KEY
                ? added.stream().filter(row -> row.containsKey(by)).count()
                : 0;
        if (strangers > 0) {
            throw parent.unavailable(strangers, by, "no child of this parent has");
        }
        if (!parent.isNew()) {
            List<Object> gone =
                    present.stream().filter(key -> !staying.containsKey(key)).toList();
            Node unnamed = by.type().optional() ? Operation.test(Operator.IS_NULL, by) : Skipped.CONDITION;
            parent.write(StatementKind.DELETE, table, Map.of(), own(Operation.or(Keys.in(by, gone), unnamed)));
        }
        updateInParts(by, staying);
        insert(added);
    }

    private void updateInParts(Column by, Map<Object, Map<Column, Node>> rows) {
        long budget = Math.min(parent.writer().engine().maxParameters(), WriteStatements.MOST_PARAMETERS) / 2;
        Map<Object, Map<Column, Node>> part = new LinkedHashMap<>();
        long parameters = 0;
        long bytes = 0;
        for (Map.Entry<Object, Map<Column, Node>> row : rows.entrySet()) {
            part.put(row.getKey(), row.getValue());
            for (Node value : row.getValue().values()) {
                parameters += 1 + Nodes.countValues(value);
                bytes += WriteStatements.sizeOf(value);
            }
            if (part.size() == MOST_UPDATED_ROWS || parameters > budget || bytes > WriteStatements.MOST_BYTES) {
                update(by, part);
                part.clear();
                parameters = 0;
                bytes = 0;
            }
        }
        update(by, part);
    }

    /** Updates many rows with one statement, in which each column is a CASE on the key. */
    private void update(Column by, Map<Object, Map<Column, Node>> rows) {
        Map<Column, List<Node>> branches = new LinkedHashMap<>();
        rows.forEach((key, row) -> row.forEach((column, value) -> {
            if (!column.equals(by) && !column.isKey() && !foreign.contains(column)) {
                branches.computeIfAbsent(column, first -> new ArrayList<>())
                        .addAll(List.of(Keys.value(key, by), value));
            }
        }));
        Map<Column, Node> values = new LinkedHashMap<>();
        branches.forEach((column, pairs) -> values.put(column, new ByKey(by, pairs, column)));
        if (!values.isEmpty()) {
            parent.write(StatementKind.UPDATE, table, values, own(Keys.in(by, rows.keySet())));
        }
    }

    private void insert(List<Map<Column, Node>> rows) {
        parent.writer()
                .execute(parent.insert(table, Keys.assigned(foreign, parent.key()))
                        .adding(rows));
    }

    private void letGo(Node which) {
        parent.write(StatementKind.UPDATE, table, Keys.cleared(clearable), own(which));
    }

    private Set<Object> keysOf(Column by, Node among) {
        Set<Object> keys = new HashSet<>();
        for (List<@Nullable Object> row :
                parent.writer().locked(parent.extras(), table, own(among), Keys.stored(List.of(by)))) {
            Object key = row.get(0);
            if (key != null) {
                keys.add(key);
            }
        }
        return keys;
    }

    private Node own(Node condition) {
        return Operation.and(Keys.equal(foreign, parent.key()), condition);
    }
}
