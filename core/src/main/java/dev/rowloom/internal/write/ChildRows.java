package dev.rowloom.internal.write;

import dev.rowloom.RowMappingException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.PerRow;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Changes the rows of a {@code hasMany} relation. No update or delete can reach a row that has another parent. */
final class ChildRows {

    private static final int MOST_UPDATED_ROWS = 1_000;

    private final Parent parent;
    private final TableRef table;
    private final List<Column> foreign;
    private final List<Column> clearable;

    /** A child that stays, with its new values. */
    private record Staying(List<@Nullable Object> identity, Map<Column, Node> values) {}

    ChildRows(Parent parent, KeyPairs keys) {
        this.parent = parent;
        this.table = parent.target();
        this.foreign = Column.allOf(keys.foreign(), table);
        this.clearable = Column.allOf(keys.clearable(), table);
    }

    Outcome apply() {
        RelationChange.Action action = parent.change().action();
        if (action instanceof RelationChange.AddChildren add) {
            // Only under a new parent does the number of children tell how many were added.
            return new Outcome(
                    insert(add.rows()),
                    reader -> parent.childless()
                            && reader.read(table, own(Skipped.CONDITION), foreign)
                                            .size()
                                    == add.rows().size());
        }
        if (action instanceof RelationChange.RemoveChildren remove) {
            return drop(StatementKind.DELETE, Map.of(), remove.by(), remove.keys());
        }
        if (action instanceof RelationChange.Unlink unlink) {
            return drop(StatementKind.UPDATE, Keys.cleared(clearable), unlink.by(), unlink.keys());
        }
        return action instanceof RelationChange.ReplaceChildren replace
                ? replace(replace.by(), List.copyOf(replace.rows()))
                : link((RelationChange.Link) action);
    }

    private Outcome drop(StatementKind kind, Map<Column, Node> values, Column by, List<Object> keys) {
        Node named = own(Keys.in(by, keys));
        long dropped = parent.write(kind, table, values, named);
        return new Outcome(
                keys.isEmpty() || (dropped == keys.size() && table.primaryKey().equals(List.of(by))),
                reader -> reader.writer()
                        .read(reader.extras(), table, named, List.of(Selection.one()))
                        .isEmpty());
    }

    private Outcome link(RelationChange.Link link) {
        List<Column> identity = identity(link.by());
        Collection<List<@Nullable Object>> wanted = parent.targetsBy(link.by(), Skipped.CONDITION)
                .find(Lookup.keysOf(link.keys()), Keys.stored(identity))
                .values();
        parent.requireNone(link.keys().size() - wanted.size(), link.by(), "no row has");
        Node concerned = own(link.replaces() ? Skipped.CONDITION : Keys.among(identity, wanted));
        List<List<@Nullable Object>> present = parent.childless() ? List.of() : parent.read(table, concerned, identity);
        boolean counted = !link.replaces()
                || dropAll(StatementKind.UPDATE, Keys.cleared(clearable), identity, without(present, wanted));
        List<List<@Nullable Object>> added = without(wanted, present);
        if (!added.isEmpty()) {
            List<Node> free = Lists.map(
                    foreign,
                    column -> clearable.contains(column)
                            ? Operation.test(Operator.IS_NULL, column)
                            : Operation.test(Operator.EQ, column, parent.key().get(foreign.indexOf(column))));
            long linked = parent.write(
                    StatementKind.UPDATE,
                    table,
                    Keys.assigned(foreign, parent.key()),
                    Operation.and(Keys.among(identity, added), Operation.allOf(free)));
            parent.requireNone(
                    added.size() - linked, link.by(), "a child of another parent has, or that the database skipped");
        }
        return new Outcome(counted, reader -> {
            List<List<@Nullable Object>> stored = reader.read(table, concerned, identity);
            return without(wanted, stored).isEmpty()
                    && (!link.replaces() || without(stored, wanted).isEmpty());
        });
    }

    private List<List<@Nullable Object>> present(List<Column> identity) {
        return parent.childless() ? List.of() : parent.read(table, own(Skipped.CONDITION), identity);
    }

    private Outcome replace(Column by, List<Map<Column, Node>> rows) {
        List<Column> identity = identity(by);
        List<Map<Column, Node>> named = rows.stream()
                .filter(row -> row.get(by) instanceof Value key && key.stored() != null)
                .toList();
        List<Object> keys =
                Lists.map(named, row -> Objects.requireNonNull(((Value) Objects.requireNonNull(row.get(by))).stored()));
        Map<Integer, List<@Nullable Object>> found = parent.childless()
                ? Map.of()
                : parent.targetsBy(by, own(Skipped.CONDITION)).find(Lookup.keysOf(keys), Keys.stored(identity));
        parent.requireNone(
                by.role() == Column.Role.GENERATED_KEY ? keys.size() - found.size() : 0,
                by,
                "no child of this parent has");
        parent.requireNone(
                found.size() - without(found.values(), List.of()).size(), by, "the database takes for another of them");

        List<Staying> staying = new ArrayList<>();
        Set<Map<Column, Node>> stays = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Map.Entry<Integer, List<@Nullable Object>> child : found.entrySet()) {
            staying.add(new Staying(child.getValue(), named.get(child.getKey())));
            stays.add(named.get(child.getKey()));
        }
        List<List<@Nullable Object>> others = without(present(identity), found.values());
        boolean dropped = dropAll(StatementKind.DELETE, Map.of(), identity, others);
        updateInParts(identity, changed(identity, staying));
        boolean added = insert(rows.stream().filter(row -> !stays.contains(row)).toList());
        return new Outcome(dropped && added, reader -> {
            List<List<@Nullable Object>> stored = reader.read(table, own(Skipped.CONDITION), identity);
            // A new child can have the key of one that was deleted, but not of one whose deletion was skipped.
            return stored.size() == rows.size()
                    && without(found.values(), stored).isEmpty()
                    && (dropped || without(others, stored).size() == others.size());
        });
    }

    /** Tells whether the database reported each child. */
    private boolean dropAll(
            StatementKind kind,
            Map<Column, Node> values,
            List<Column> identity,
            List<List<@Nullable Object>> children) {
        List<List<@Nullable Object>> named = new ArrayList<>(children);
        // Only in a table with no primary key.
        Node unnamed = named.removeIf(child -> child.contains(null))
                ? Operation.test(Operator.IS_NULL, identity.get(0))
                : Skipped.CONDITION;
        return children.isEmpty()
                || parent.write(kind, table, values, own(Operation.or(Keys.among(identity, named), unnamed)))
                        == children.size();
    }

    /** Leaves out the children that hold their new values already. An old snapshot cannot tell that. */
    private List<Staying> changed(List<Column> identity, List<Staying> children) {
        List<Column> columns = children.stream()
                .flatMap(child -> child.values.keySet().stream())
                .distinct()
                .filter(column -> !identity.contains(column) && !foreign.contains(column))
                .toList();
        if (columns.isEmpty()
                || parent.mayBeStale()
                || !columns.stream()
                        .allMatch(column ->
                                column.type().kind().isScalar() && column.type().kind() != Kind.BYTES)) {
            return children;
        }
        Map<List<Node>, List<@Nullable Object>> stored = new HashMap<>();
        try {
            for (List<@Nullable Object> row :
                    parent.read(table, own(Skipped.CONDITION), Lists.concat(identity, columns))) {
                stored.put(
                        Keys.comparableKey(row.subList(0, identity.size())), row.subList(identity.size(), row.size()));
            }
        } catch (RowMappingException unreadable) {
            return children; // the write may be what mends that value
        }
        return children.stream()
                .filter(child -> !holds(stored.get(Keys.comparableKey(child.identity)), columns, child.values))
                .toList();
    }

    private static boolean holds(@Nullable List<@Nullable Object> row, List<Column> columns, Map<Column, Node> values) {
        return row != null
                && IntStream.range(0, columns.size())
                        .allMatch(i -> !values.containsKey(columns.get(i))
                                || (values.get(columns.get(i)) instanceof Value value
                                        && Objects.equals(value.stored(), row.get(i))));
    }

    private void updateInParts(List<Column> identity, List<Staying> children) {
        long budget = Math.min(parent.writer().engine().maxParameters(), WriteStatements.MOST_PARAMETERS) / 2;
        List<Staying> part = new ArrayList<>();
        long parameters = 0;
        long bytes = 0;
        for (Staying child : children) {
            part.add(child);
            for (Node value : child.values.values()) {
                parameters += identity.size() + Nodes.countValues(value);
                bytes += WriteStatements.sizeOf(value, parent.writer().documents());
            }
            if (part.size() == MOST_UPDATED_ROWS || parameters > budget || bytes > WriteStatements.MOST_BYTES) {
                update(identity, part);
                part.clear();
                parameters = 0;
                bytes = 0;
            }
        }
        update(identity, part);
    }

    private void update(List<Column> identity, List<Staying> children) {
        Map<Column, List<Node>> pairs = new LinkedHashMap<>();
        List<List<@Nullable Object>> keys = new ArrayList<>();
        for (Staying child : children) {
            keys.add(child.identity);
            Node isChild = Keys.equal(identity, Keys.values(child.identity, identity));
            child.values.forEach((column, value) -> {
                if (!identity.contains(column) && !foreign.contains(column)) {
                    pairs.computeIfAbsent(column, first -> new ArrayList<>()).addAll(List.of(isChild, value));
                }
            });
        }
        Map<Column, Node> values = new LinkedHashMap<>();
        pairs.forEach((column, own) -> values.put(column, new PerRow(own, column)));
        if (!values.isEmpty()
                && parent.write(
                                StatementKind.UPDATE,
                                table,
                                values,
                                Operation.and(Keys.among(identity, keys), stillOwn()))
                        < keys.size()) {
            throw parent.incomplete();
        }
    }

    private boolean insert(List<Map<Column, Node>> rows) {
        return parent.run(parent.insert(table, Keys.assigned(foreign, parent.key()), rows));
    }

    private List<Column> identity(Column by) {
        return table.primaryKey().isEmpty() ? List.of(by) : table.primaryKey();
    }

    /** Beside primary keys, the foreign key is kept from its index, through which each statement would read all the children. */
    private Node stillOwn() {
        Node own = own(Skipped.CONDITION);
        return table.primaryKey().isEmpty()
                ? own
                : Operation.test(Operator.IS_NOT_NULL, Operation.when(own, Literal.ONE));
    }

    private Node own(Node condition) {
        return Operation.and(Keys.equal(foreign, parent.key()), condition);
    }

    /** Returns each of the keys once, unless it is among the others. */
    private static List<List<@Nullable Object>> without(
            Collection<List<@Nullable Object>> keys, Collection<List<@Nullable Object>> others) {
        Set<List<Node>> seen = new HashSet<>();
        for (List<@Nullable Object> other : others) {
            seen.add(Keys.comparableKey(other));
        }
        List<List<@Nullable Object>> rest = new ArrayList<>();
        for (List<@Nullable Object> key : keys) {
            if (seen.add(Keys.comparableKey(key))) {
                rest.add(key);
            }
        }
        return rest;
    }
}
