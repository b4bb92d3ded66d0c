package dev.rowloom.internal.write;

import dev.rowloom.RowCountException;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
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
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Changes the link table of a many-to-many relation, for any number of owners at once. */
public final class LinkTable {

    /**
     * The targets for one owner, by the keys that links refer to.
     *
     * @param isNew whether the owner was just inserted, and so has no link
     */
    public record Wanted(List<@Nullable Object> owner, boolean isNew, Collection<List<@Nullable Object>> targets) {}

    /** A stored link, with its target's key as that row spells it. */
    private record Link(TableRows.Found row, List<Node> target) {}

    private final TableRows links;
    private final TableRef target;
    private final List<Column> toTarget;
    private final List<Column> targetKey;

    /** @param target the table itself */
    public LinkTable(Writer writer, StatementClauses extras, StoredLink.InTable link, TableRef target) {
        TableRef table = link.links().plain();
        this.target = target;
        this.toTarget = Column.allOf(link.toTarget().foreign(), table);
        this.targetKey = Column.allOf(link.toTarget().referenced(), target);
        List<Column> identity = table.primaryKey().isEmpty() ? toTarget : table.primaryKey();
        this.links = new TableRows(writer, extras, table, identity, link.toOwner(), link.foreignKeys());
    }

    /** Returns the columns of the target that a link refers to. */
    public List<Column> targetKey() {
        return targetKey;
    }

    public RowCountException incomplete() {
        return links.incomplete();
    }

    /**
     * Links each owner to its targets, and if it {@code replaces}, unlinks the others.
     *
     * @param changed is told the place of each owner whose links change
     */
    public Outcome link(List<Wanted> owners, boolean replaces, IntConsumer changed) {
        Collection<List<@Nullable Object>> all = byKey(
                        owners.stream().flatMap(owner -> owner.targets.stream()).toList())
                .values();
        Node concerned = replaces ? Skipped.CONDITION : Keys.among(toTarget, all);
        List<List<Link>> present = stored(links, owners, concerned, false);
        List<TableRows.Found> gone = new ArrayList<>();
        List<Map<Column, Node>> rows = new ArrayList<>();
        int[] expected = new int[owners.size()];
        for (int i = 0; i < owners.size(); i++) {
            Map<List<Node>, List<@Nullable Object>> wanted = byKey(owners.get(i).targets);
            Map<List<Node>, List<@Nullable Object>> missing = new LinkedHashMap<>(wanted);
            int before = gone.size();
            for (Link link : present.get(i)) {
                missing.remove(link.target);
                if (wanted.containsKey(link.target)) {
                    expected[i]++;
                } else if (replaces) {
                    gone.add(link.row);
                }
            }
            for (List<@Nullable Object> key : missing.values()) {
                rows.add(rowOf(owners.get(i).owner, key));
            }
            expected[i] += missing.size();
            if (gone.size() > before || !missing.isEmpty()) {
                changed.accept(i);
            }
        }
        boolean dropped = unlink(gone);
        boolean added = links.insert(Map.of(), rows);
        return new Outcome(!gone.isEmpty() || !rows.isEmpty(), dropped && added, extras -> {
            if (extras.lock() != null) {
                lockTargets(all, extras);
            }
            List<List<Link>> stored = stored(links.reading(extras), owners, concerned, true);
            return IntStream.range(0, owners.size())
                    .allMatch(i -> areAsWanted(stored.get(i), owners.get(i), replaces, expected[i]));
        });
    }

    /** Tells whether the database itself refuses a second link between two rows. */
    boolean hasUniquePairs() {
        StoredTable stored = links.writer().factsOf(WriteNode.of(StatementKind.UPDATE, links.table()));
        return stored != null && stored.isUnique(Lists.map(Lists.concat(links.foreign(), toTarget), Column::name));
    }

    /** Inserts one link, and tells whether the database reported it. */
    boolean add(List<@Nullable Object> owner, List<@Nullable Object> key) {
        return links.insert(Map.of(), List.of(rowOf(owner, key)));
    }

    /** Unlinks some targets from one owner. */
    Outcome unlink(Wanted owner) {
        Set<List<Node>> named = byKey(owner.targets).keySet();
        Node concerned = Keys.among(toTarget, owner.targets);
        Function<TableRows, List<TableRows.Found>> linksToNamed =
                reader -> stored(reader, List.of(owner), concerned, false).get(0).stream()
                        .filter(link -> named.contains(link.target))
                        .map(Link::row)
                        .toList();
        List<TableRows.Found> gone = linksToNamed.apply(links);
        return new Outcome(
                !gone.isEmpty(),
                unlink(gone),
                extras -> linksToNamed.apply(links.reading(extras)).isEmpty());
    }

    /** Where a link has no key of its own, its target's names it, and so only beside one owner. */
    private boolean unlink(List<TableRows.Found> gone) {
        if (!links.table().primaryKey().isEmpty()) {
            return links.drop(Map.of(), gone);
        }
        List<Column> both = Lists.concat(links.foreign(), toTarget);
        TableRows pairs = new TableRows(links.writer(), links.extras(), links.table(), both, null, links.trusted());
        return pairs.drop(Map.of(), Lists.map(gone, link -> {
            List<@Nullable Object> key = new ArrayList<>(link.parent());
            key.addAll(link.identity());
            return new TableRows.Found(key, List.of());
        }));
    }

    /** By number too, since a link table need have no unique key. */
    private static boolean areAsWanted(List<Link> stored, Wanted owner, boolean replaces, int count) {
        Set<List<Node>> wanted = byKey(owner.targets).keySet();
        List<List<Node>> targets = stored.stream()
                .map(Link::target)
                .filter(each -> replaces || wanted.contains(each))
                .toList();
        return targets.size() == count && Set.copyOf(targets).equals(wanted);
    }

    private Map<Column, Node> rowOf(List<@Nullable Object> owner, List<@Nullable Object> key) {
        Map<Column, Node> row = Keys.assigned(toTarget, Keys.values(key, toTarget));
        row.putAll(Keys.assigned(links.foreign(), Keys.values(owner, links.foreign())));
        return row;
    }

    /**
     * Returns each owner's links. One whose target is out of sight is left out, and so stays: a row filter or the
     * database's row security may only be hiding that row.
     */
    private List<List<Link>> stored(TableRows reader, List<Wanted> owners, Node concerned, boolean ofNewOwners) {
        List<List<Link>> stored = Lists.map(owners, owner -> new ArrayList<>());
        List<Integer> asked = IntStream.range(0, owners.size())
                .filter(i -> ofNewOwners || !owners.get(i).isNew)
                .boxed()
                .toList();
        // A left join starts from the links, so that a locking read does not wait for all targets.
        JoinNode join = new JoinNode(JoinNode.Type.LEFT, SourceNode.of(target), Keys.equal(targetKey, toTarget));
        Rows rows = Rows.of(List.of(JoinNode.from(SourceNode.of(links.table())), join), concerned);
        int width = links.identity().size();
        for (TableRows.Child link : reader.under(
                Lists.map(asked, i -> owners.get(i).owner), rows, Lists.concat(links.identity(), targetKey))) {
            List<@Nullable Object> values = link.values();
            int owner = asked.get(link.parent());
            if (values.get(width) != null) {
                stored.get(owner)
                        .add(new Link(
                                new TableRows.Found(values.subList(0, width), owners.get(owner).owner),
                                Keys.comparableKey(values.subList(width, values.size()))));
            }
        }
        return stored;
    }

    /**
     * Waiting for a target while holding a gap among the links would deadlock with its writer, so the targets are locked
     * first. A subquery takes each by its key, since a list of keys may be served by a scan that locks all.
     */
    private void lockTargets(Collection<List<@Nullable Object>> keys, StatementClauses locking) {
        TableRef locked = target.plain().copy();
        Rows same = Rows.from(SourceNode.of(locked)).andWhere(Keys.equal(Column.allOf(targetKey, locked), targetKey));
        Node lock = Operation.test(
                Operator.EXISTS,
                Subquery.rows(new SelectNode(same, Selection.one())
                        .withExtras(StatementClauses.NONE.locking(locking.lock()))));
        for (List<List<@Nullable Object>> part : Lookup.inParts(List.copyOf(keys))) {
            links.writer()
                    .read(
                            locking.locking(null),
                            target,
                            Keys.among(targetKey, part),
                            List.of(new Selection.Leaf(lock, null)));
        }
    }

    private static Map<List<Node>, List<@Nullable Object>> byKey(Collection<List<@Nullable Object>> keys) {
        Map<List<Node>, List<@Nullable Object>> distinct = new LinkedHashMap<>();
        for (List<@Nullable Object> key : keys) {
            distinct.put(Keys.comparableKey(key), key);
        }
        return distinct;
    }
}
