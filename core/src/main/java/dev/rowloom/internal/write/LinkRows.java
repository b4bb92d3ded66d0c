package dev.rowloom.internal.write;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.RelationTests;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StoredLink;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.statement.StatementKind;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Changes the link table of a many-to-many relation. The database works out which links are there, at the time of each write. */
final class LinkRows {

    private final Parent parent;
    private final TableRef links;
    private final List<Column> toOwner;
    private final List<Column> toTarget;
    private final List<Column> targetKey;

    LinkRows(Parent parent, StoredLink.InTable link) {
        this.parent = parent;
        this.links = link.links().plain();
        this.toOwner = Column.allOf(link.toOwner().foreign(), links);
        this.toTarget = Column.allOf(link.toTarget().foreign(), links);
        this.targetKey = Column.allOf(link.toTarget().referenced(), parent.target());
    }

    void apply() {
        if (parent.change().action() instanceof RelationChange.Unlink unlink) {
            if (!unlink.keys().isEmpty()) {
                unlink(leadsTo(unlink.by(), unlink.keys()));
            }
            return;
        }
        RelationChange.Link link = (RelationChange.Link) parent.change().action();
        if (!link.keys().isEmpty()) {
            provide(link);
        }
        if (link.replaces() && !parent.isNew()) {
            unlink(Operation.test(Operator.NOT, leadsTo(link.by(), link.keys())));
        }
        if (!link.keys().isEmpty()) {
            Node linked = RelationTests.exists(
                    Rows.from(SourceNode.of(links)).andWhere(isOwn()).andWhere(Keys.equal(toTarget, targetKey)));
            Rows unlinked = targets(link.by(), link.keys()).andWhere(Operation.test(Operator.NOT, linked));
            Map<Column, Node> row =
                    Keys.assigned(Lists.concat(toOwner, toTarget), Lists.<Node>concat(parent.key(), targetKey));
            parent.writer().execute(parent.insert(links, row).from(unlinked));
        }
    }

    private void provide(RelationChange.Link link) {
        Column by = link.by();
        Set<Object> found = parent.valuesOf(by, Keys.in(by, link.keys()));
        // In one order, so that two writers of the same new targets do not deadlock.
        List<Object> missing = link.keys().stream()
                .filter(key -> !found.contains(key))
                .sorted(Comparator.comparing(Object::toString))
                .toList();
        if (!missing.isEmpty() && !link.creates()) {
            throw parent.unavailable(missing.size(), by, "no row has");
        }
        parent.writer()
                .execute(parent.insert(parent.target(), Map.of())
                        .adding(Lists.map(missing, key -> Map.of(by, Keys.value(key, by))))
                        .onConflict(new Conflict(List.of(by), List.of(), Skipped.CONDITION), false));
    }

    private void unlink(Node which) {
        parent.write(StatementKind.DELETE, links, Map.of(), Operation.and(isOwn(), which));
    }

    private Node isOwn() {
        return Keys.equal(toOwner, parent.key());
    }

    private Node leadsTo(Column by, List<Object> keys) {
        return RelationTests.exists(targets(by, keys).andWhere(Keys.equal(targetKey, toTarget)));
    }

    private Rows targets(Column by, List<Object> keys) {
        return Rows.from(SourceNode.of(parent.target())).andWhere(Keys.in(by, keys));
    }
}
