package dev.rowloom.internal.write;

import dev.rowloom.RowMappingException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.rule.TableRules;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Value;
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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Changes the rows of one parent's {@code hasMany} relation. No update or delete can reach a row that has another parent. */
final class ChildRows {

    private final Parent parent;
    private final KeyPairs keys;
    private final List<Column> foreign;
    private final List<Column> clearable;
    private final Map<Column, Node> toParent;

    ChildRows(Parent parent, KeyPairs keys) {
        this.parent = parent;
        this.keys = keys;
        this.foreign = Column.allOf(keys.foreign(), parent.target());
        this.clearable = Column.allOf(keys.clearable(), parent.target());
        this.toParent = Keys.assigned(foreign, Keys.values(parent.key(), foreign));
    }

    Outcome apply() {
        RelationChange.Action action = parent.change().action();
        if (action instanceof RelationChange.AddChildren add) {
            TableRows table = parent.targets(foreign, keys);
            // Only under a new parent does the number of children tell how many were added.
            return new Outcome(
                    !add.rows().isEmpty(),
                    table.insert(toParent, add.rows()),
                    extras -> parent.childless()
                            && present(table.reading(extras), Skipped.CONDITION).size()
                                    == add.rows().size());
        }
        if (action instanceof RelationChange.RemoveChildren remove) {
            return drop(StatementKind.DELETE, Map.of(), remove.by(), remove.keys());
        }
        if (action instanceof RelationChange.Unlink unlink) {
            return drop(StatementKind.UPDATE, Keys.cleared(clearable), unlink.by(), unlink.keys());
        }
        return action instanceof RelationChange.ReplaceChildren replace
                ? replace(replace)
                : link((RelationChange.Link) action);
    }

    private Outcome drop(StatementKind kind, Map<Column, Node> values, Column by, List<Object> named) {
        TableRows table = parent.targets(List.of(by), keys);
        Node test = Keys.in(by, named);
        long dropped = table.write(kind, values, own(test));
        return new Outcome(
                dropped > 0,
                named.isEmpty()
                        || (dropped == named.size()
                                && parent.target().primaryKey().equals(List.of(by))),
                extras -> present(table.reading(extras), test).isEmpty());
    }

    private Outcome link(RelationChange.Link link) {
        TableRows table = parent.targets(List.of(link.by()), keys);
        List<Column> identity = table.identity();
        Collection<List<@Nullable Object>> wanted = parent.targetsBy(link.by(), Skipped.CONDITION)
                .find(Lookup.keysOf(link.keys()), Keys.stored(identity))
                .values();
        parent.requireNone(link.keys().size() - wanted.size(), link.by(), "no row has");
        Node concerned = link.replaces() ? Skipped.CONDITION : Keys.among(identity, wanted);
        List<List<@Nullable Object>> present = parent.childless() ? List.of() : present(table, concerned);
        List<List<@Nullable Object>> others = link.replaces() ? without(present, wanted) : List.of();
        boolean counted = table.drop(Keys.cleared(clearable), found(others));
        List<List<@Nullable Object>> added = without(wanted, present);
        if (!added.isEmpty()) {
            List<Node> free = Lists.map(
                    foreign,
                    column -> clearable.contains(column)
                            ? Operation.test(Operator.IS_NULL, column)
                            : Operation.test(Operator.EQ, column, Objects.requireNonNull(toParent.get(column))));
            long linked = table.write(
                    StatementKind.UPDATE, toParent, Operation.and(Keys.among(identity, added), Operation.allOf(free)));
            parent.requireNone(
                    added.size() - linked, link.by(), "a child of another parent has, or that the database skipped");
        }
        return new Outcome(!others.isEmpty() || !added.isEmpty(), counted, extras -> {
            List<List<@Nullable Object>> stored = present(table.reading(extras), concerned);
            return without(wanted, stored).isEmpty()
                    && (!link.replaces() || without(stored, wanted).isEmpty());
        });
    }

    private Outcome replace(RelationChange.ReplaceChildren replace) {
        Column by = replace.by();
        List<Map<Column, Node>> rows = List.copyOf(replace.rows());
        TableRows table = parent.targets(List.of(by), keys);
        List<Map<Column, Node>> named = rows.stream()
                .filter(row -> row.get(by) instanceof Value key && key.stored() != null)
                .toList();
        List<Object> given =
                Lists.map(named, row -> Objects.requireNonNull(((Value) Objects.requireNonNull(row.get(by))).stored()));
        Map<Integer, List<@Nullable Object>> found = parent.childless()
                ? Map.of()
                : parent.targetsBy(by, own(Skipped.CONDITION))
                        .find(Lookup.keysOf(given), Keys.stored(table.identity()));
        parent.requireNone(
                by.role() == Column.Role.GENERATED_KEY ? given.size() - found.size() : 0,
                by,
                "no child of this parent has");
        parent.requireNone(
                found.size() - without(found.values(), List.of()).size(), by, "the database takes for another of them");

        TableRules rules = parent.writer().rulesOn(parent.target(), parent.extras());
        List<TableRows.Edit> staying = new ArrayList<>();
        Set<Map<Column, Node>> stays = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Map.Entry<Integer, List<@Nullable Object>> child : found.entrySet()) {
            staying.add(editOf(table, child.getValue(), named.get(child.getKey()), replace.required(), rules));
            stays.add(named.get(child.getKey()));
        }
        List<List<@Nullable Object>> others =
                parent.childless() ? List.of() : without(present(table, Skipped.CONDITION), found.values());
        Map<Boolean, List<TableRows.Edit>> differ = differing(table, staying, rules.version());
        List<TableRows.Edit> changed = differ.getOrDefault(true, List.of());
        List<Map<Column, Node>> fresh =
                rows.stream().filter(row -> !stays.contains(row)).toList();
        boolean dropped = table.drop(Map.of(), found(others));
        table.update(changed);
        boolean added = table.insert(toParent, fresh);
        return new Outcome(!others.isEmpty() || !changed.isEmpty() || !fresh.isEmpty(), dropped && added, extras -> {
            TableRows now = table.reading(extras);
            List<List<@Nullable Object>> stored = present(now, Skipped.CONDITION);
            // A new child can have the key of one that was deleted, but not of one whose deletion was skipped.
            return stored.size() == rows.size()
                    && without(found.values(), stored).isEmpty()
                    && (dropped || without(others, stored).size() == others.size())
                    && !differing(now, differ.getOrDefault(false, List.of()), rules.version())
                            .containsKey(true);
        });
    }

    /** @param required columns that a record has, so that a row which lacks one was given null */
    private TableRows.Edit editOf(
            TableRows table,
            List<@Nullable Object> identity,
            Map<Column, Node> row,
            List<Column> required,
            TableRules rules) {
        Map<Column, Node> values = new LinkedHashMap<>(row);
        Predicate<Column> fixed = column -> table.identity().contains(column) || foreign.contains(column);
        values.keySet().removeIf(column -> fixed.test(column) || (rules.owns(column) && !(row instanceof SetByName)));
        for (Column column : required) {
            if (!row.containsKey(column)
                    && !fixed.test(column)
                    && !rules.owns(column)
                    && !parent.writer().rowRules().fills(column)) {
                throw parent.writer()
                        .nullViolation(String.valueOf(parent.extras().name()), column);
            }
        }
        Column version = row instanceof SetByName ? null : rules.version();
        Object expected = version != null && row.get(version) instanceof Value value ? value.stored() : null;
        return new TableRows.Edit(new TableRows.Found(identity, parent.key()), values, expected);
    }

    /** Groups children by whether they lack any of their new values, and refuses one with a stale version. */
    private Map<Boolean, List<TableRows.Edit>> differing(
            TableRows table, List<TableRows.Edit> children, @Nullable Column version) {
        List<Column> columns = Stream.concat(
                        Stream.ofNullable(version),
                        children.stream().flatMap(child -> child.values().keySet().stream()))
                .distinct()
                .toList();
        if (columns.isEmpty() || children.isEmpty()) {
            return Map.of();
        }
        int width = table.identity().size();
        Map<List<Node>, List<@Nullable Object>> stored = new HashMap<>();
        try {
            for (List<@Nullable Object> row :
                    table.read(own(Skipped.CONDITION), Lists.concat(table.identity(), columns))) {
                stored.put(Keys.comparableKey(row.subList(0, width)), row.subList(width, row.size()));
            }
        } catch (RuntimeException failure) {
            if (!(failure instanceof RowMappingException || failure.getCause() instanceof RowMappingException)) {
                throw failure;
            }
            stored.clear(); // the write may be what mends that value
        }
        return children.stream().collect(Collectors.groupingBy(child -> {
            List<@Nullable Object> row =
                    stored.get(Keys.comparableKey(child.row().identity()));
            if (row != null && child.version() != null && !child.version().equals(row.get(0))) {
                throw table.stale();
            }
            return !child.values().isEmpty()
                    && (row == null
                            || !StoredValues.hold(
                                    columns,
                                    row,
                                    child.values(),
                                    parent.writer().documents()));
        }));
    }

    private List<List<@Nullable Object>> present(TableRows table, Node condition) {
        return table.read(own(condition), table.identity());
    }

    private List<TableRows.Found> found(List<List<@Nullable Object>> children) {
        return Lists.map(children, identity -> new TableRows.Found(identity, parent.key()));
    }

    private Node own(Node condition) {
        return Operation.and(Keys.equal(foreign, Keys.values(parent.key(), foreign)), condition);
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
