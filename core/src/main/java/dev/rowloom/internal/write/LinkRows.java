package dev.rowloom.internal.write;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.StoredLink;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Changes the link table of a many-to-many relation. */
final class LinkRows {

    private final Parent parent;
    private final TableRef links;
    private final List<Column> toOwner;
    private final List<Column> toTarget;
    private final List<Column> targetKey;

    /** What names one link: its table's key, if there is one. */
    private final List<Column> identity;

    LinkRows(Parent parent, StoredLink.InTable link) {
        this.parent = parent;
        this.links = link.links().plain();
        this.toOwner = Column.allOf(link.toOwner().foreign(), links);
        this.toTarget = Column.allOf(link.toTarget().foreign(), links);
        this.targetKey = Column.allOf(link.toTarget().referenced(), parent.target());
        List<Column> own = links.primaryKey().stream()
                .filter(column -> !toOwner.contains(column))
                .toList();
        this.identity = own.isEmpty() ? toTarget : own;
    }

    Outcome apply() {
        if (parent.change().action() instanceof RelationChange.Unlink unlink) {
            if (unlink.keys().isEmpty()) {
                return Outcome.DONE;
            }
            Map<List<Node>, List<@Nullable Object>> named =
                    byKey(find(unlink.by(), unlink.keys()).values());
            Node toNamed = Keys.among(toTarget, named.values());
            return new Outcome(
                    unlink(present(toNamed), named::containsKey),
                    reader -> targetsOf(stored(reader, toNamed)).stream().noneMatch(named::containsKey));
        }
        RelationChange.Link link = (RelationChange.Link) parent.change().action();
        Map<List<Node>, List<@Nullable Object>> wanted = byKey(provide(link));
        Node concerned = link.replaces() ? Skipped.CONDITION : Keys.among(toTarget, wanted.values());
        List<List<@Nullable Object>> present = present(concerned);
        boolean dropped = !link.replaces() || unlink(present, target -> !wanted.containsKey(target));
        List<List<Node>> kept =
                targetsOf(present).stream().filter(wanted::containsKey).toList();
        Map<List<Node>, List<@Nullable Object>> missing = new LinkedHashMap<>(wanted);
        kept.forEach(missing::remove);
        List<Map<Column, Node>> rows = new ArrayList<>();
        for (List<@Nullable Object> key : missing.values()) {
            rows.add(Keys.assigned(toTarget, Keys.values(key, toTarget)));
        }
        boolean added = parent.run(parent.insert(links, Keys.assigned(toOwner, parent.key()), rows));
        return new Outcome(dropped && added, reader -> {
            if (reader.extras().lock() != null) {
                lockTargets(wanted.values(), reader.extras());
            }
            List<List<Node>> stored = targetsOf(stored(reader, concerned)).stream()
                    .filter(target -> link.replaces() || wanted.containsKey(target))
                    .toList();
            // By number too, since a link table need have no unique key.
            return stored.size() == kept.size() + rows.size()
                    && Set.copyOf(stored).equals(wanted.keySet());
        });
    }

    /**
     * Waiting for a target while holding a gap among the links would deadlock with its writer, so the targets are locked
     * first. A subquery takes each by its key, since a list of keys may be served by a scan that locks all.
     */
    private void lockTargets(Collection<List<@Nullable Object>> keys, StatementClauses locking) {
        TableRef locked = parent.target().plain().copy();
        Rows same = Rows.from(SourceNode.of(locked)).andWhere(Keys.equal(Column.allOf(targetKey, locked), targetKey));
        Node lock = Operation.test(
                Operator.EXISTS,
                Subquery.rows(new SelectNode(same, Selection.one())
                        .withExtras(StatementClauses.NONE.locking(locking.lock()))));
        parent.writer()
                .read(
                        locking.locking(null),
                        parent.target(),
                        Keys.among(targetKey, keys),
                        List.of(new Selection.Leaf(lock, null)));
    }

    /** Returns the keys of the targets in the order given, after making those that are missing if it may. */
    private List<List<@Nullable Object>> provide(RelationChange.Link link) {
        Column by = link.by();
        Map<Object, List<@Nullable Object>> found = find(by, link.keys());
        Supplier<List<Object>> missing = () ->
                link.keys().stream().filter(key -> !found.containsKey(key)).toList();
        if (link.creates() && found.size() < link.keys().size()) {
            // In one order, so that two writers of the same new targets do not deadlock.
            List<Object> sorted = missing.get().stream()
                    .sorted(Comparator.comparing(Object::toString))
                    .toList();
            parent.run(parent.insert(
                            parent.target(), Map.of(), Lists.map(sorted, key -> Map.of(by, Keys.value(key, by))))
                    .onConflict(new Conflict(List.of(by), List.of(), Skipped.CONDITION), false));
            found.putAll(find(by, link.keys()));
            // Another transaction may have made one since this one's snapshot.
            found.putAll(find(by, missing.get(), parent.writer().current(parent.extras())));
        }
        parent.requireNone(missing.get().size(), by, "no row has");
        List<List<@Nullable Object>> keys = new ArrayList<>();
        link.keys().forEach(key -> keys.add(Objects.requireNonNull(found.get(key))));
        return keys;
    }

    private Map<Object, List<@Nullable Object>> find(Column by, List<Object> keys) {
        return find(by, keys, parent.extras());
    }

    private Map<Object, List<@Nullable Object>> find(Column by, List<Object> keys, StatementClauses extras) {
        Lookup lookup = new Lookup(parent.writer(), extras, parent.target(), List.of(by), Skipped.CONDITION);
        Map<Object, List<@Nullable Object>> found = new HashMap<>();
        for (Map.Entry<Integer, List<@Nullable Object>> entry :
                lookup.find(Lookup.keysOf(keys), Keys.stored(targetKey)).entrySet()) {
            found.put(keys.get(entry.getKey()), entry.getValue());
        }
        return found;
    }

    private List<List<@Nullable Object>> present(Node concerned) {
        return parent.childless() ? List.of() : stored(parent, concerned);
    }

    /**
     * Returns each link's identity, then its target's key as that row spells it. A link whose target is out of sight is
     * left out, and so stays: a row filter or the database's row security may only be hiding that row.
     */
    private List<List<@Nullable Object>> stored(Parent reader, Node concerned) {
        // A left join starts from the links, so that a locking read does not wait for all targets.
        JoinNode target =
                new JoinNode(JoinNode.Type.LEFT, SourceNode.of(parent.target()), Keys.equal(targetKey, toTarget));
        Rows rows = Rows.of(
                List.of(JoinNode.from(SourceNode.of(links)), target),
                Operation.and(Keys.equal(toOwner, parent.key()), concerned));
        List<List<@Nullable Object>> stored = Writer.cells(parent.writer()
                .results(new SelectNode(rows, Selection.row(Keys.stored(Lists.concat(identity, targetKey))))
                        .withExtras(reader.extras())));
        stored.removeIf(link -> link.get(identity.size()) == null);
        return stored;
    }

    /** Tells whether the database reported each link. */
    private boolean unlink(List<List<@Nullable Object>> present, Predicate<List<Node>> goes) {
        List<List<@Nullable Object>> gone = new ArrayList<>();
        for (List<@Nullable Object> row : present) {
            if (goes.test(targetOf(row))) {
                gone.add(row.subList(0, identity.size()));
            }
        }
        return gone.isEmpty()
                || gone.size()
                        == parent.write(
                                StatementKind.DELETE,
                                links,
                                Map.of(),
                                Operation.and(Keys.equal(toOwner, parent.key()), Keys.among(identity, gone)));
    }

    private List<List<Node>> targetsOf(List<List<@Nullable Object>> present) {
        return Lists.map(present, this::targetOf);
    }

    private List<Node> targetOf(List<@Nullable Object> present) {
        return Keys.comparableKey(present.subList(identity.size(), present.size()));
    }

    private static Map<List<Node>, List<@Nullable Object>> byKey(Collection<List<@Nullable Object>> keys) {
        Map<List<Node>, List<@Nullable Object>> distinct = new LinkedHashMap<>();
        for (List<@Nullable Object> key : keys) {
            distinct.put(Keys.comparableKey(key), key);
        }
        return distinct;
    }
}
