package dev.rowloom.internal.write;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.Extras;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StoredLink;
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

    void apply() {
        if (parent.change().action() instanceof RelationChange.Unlink unlink) {
            if (!unlink.keys().isEmpty()) {
                Set<List<Node>> named =
                        byKey(find(unlink.by(), unlink.keys()).values()).keySet();
                unlink(present(), named::contains);
            }
            return;
        }
        RelationChange.Link link = (RelationChange.Link) parent.change().action();
        Map<List<Node>, List<@Nullable Object>> wanted = byKey(provide(link));
        List<List<@Nullable Object>> present = present();
        if (link.replaces()) {
            unlink(present, target -> !wanted.containsKey(target));
        }
        for (List<@Nullable Object> row : present) {
            wanted.remove(targetOf(row));
        }
        List<Map<Column, Node>> rows = new ArrayList<>();
        for (List<@Nullable Object> key : wanted.values()) {
            rows.add(Keys.assigned(toTarget, Keys.values(key, toTarget)));
        }
        parent.writer().execute(parent.insert(links, Keys.assigned(toOwner, parent.key()), rows));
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
            parent.writer()
                    .execute(parent.insert(
                                    parent.target(),
                                    Map.of(),
                                    Lists.map(sorted, key -> Map.of(by, Keys.value(key, by))))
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

    private Map<Object, List<@Nullable Object>> find(Column by, List<Object> keys, Extras extras) {
        Lookup lookup = new Lookup(parent.writer(), extras, parent.target(), List.of(by), Skipped.CONDITION);
        Map<Object, List<@Nullable Object>> found = new HashMap<>();
        for (Map.Entry<Integer, List<@Nullable Object>> entry :
                lookup.find(Lookup.keysOf(keys), Keys.stored(targetKey)).entrySet()) {
            found.put(keys.get(entry.getKey()), entry.getValue());
        }
        return found;
    }

    /** Returns each link's identity, then its target's key as that row spells it, or nulls if the row is gone. */
    private List<List<@Nullable Object>> present() {
        if (parent.childless()) {
            return List.of();
        }
        // A target that a row filter hides looks like one that is gone, and its link must stay.
        boolean filtered = !parent.writer().rowRules().of(parent.target()).isEmpty();
        JoinNode target = new JoinNode(
                filtered ? JoinNode.Type.INNER : JoinNode.Type.LEFT,
                SourceNode.of(parent.target()),
                Keys.equal(targetKey, toTarget));
        Rows rows = Rows.of(List.of(JoinNode.from(SourceNode.of(links)), target), Keys.equal(toOwner, parent.key()));
        return Writer.cells(parent.writer()
                .results(new SelectNode(rows, Selection.row(Keys.stored(Lists.concat(identity, targetKey))))
                        .withExtras(parent.extras())));
    }

    private void unlink(List<List<@Nullable Object>> present, Predicate<List<Node>> goes) {
        List<List<@Nullable Object>> gone = new ArrayList<>();
        for (List<@Nullable Object> row : present) {
            if (goes.test(targetOf(row))) {
                gone.add(row.subList(0, identity.size()));
            }
        }
        if (!gone.isEmpty()) {
            parent.write(
                    StatementKind.DELETE,
                    links,
                    Map.of(),
                    Operation.and(Keys.equal(toOwner, parent.key()), Keys.among(identity, gone)));
        }
    }

    private List<Node> targetOf(List<@Nullable Object> present) {
        return Lookup.comparable(present.subList(identity.size(), present.size()));
    }

    private static Map<List<Node>, List<@Nullable Object>> byKey(Collection<List<@Nullable Object>> keys) {
        Map<List<Node>, List<@Nullable Object>> distinct = new LinkedHashMap<>();
        for (List<@Nullable Object> key : keys) {
            distinct.put(Lookup.comparable(key), key);
        }
        return distinct;
    }
}
