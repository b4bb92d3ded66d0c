package dev.rowloom.internal.save;

import dev.rowloom.InvalidQueryException;
import dev.rowloom.RowCountException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.write.Lookup;
import dev.rowloom.internal.write.StoredValues;
import dev.rowloom.internal.write.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Matches drafts with the stored rows of their aggregates, and finds what differs. It only reads. */
final class Comparison {

    /** The targets that one row is to be linked to. */
    record Linked(Change owner, List<List<@Nullable Object>> targets) {}

    final StoredRows stored;

    /** By level, each after its parent. */
    final Map<Level, List<Change>> changes = new LinkedHashMap<>();

    final Map<Level, List<Row>> removed = new HashMap<>();
    final Map<Level, List<Linked>> links = new HashMap<>();

    private final SaveJob job;
    private final Writer writer;
    private final StatementClauses extras;
    private final boolean patch;

    /** @param roots each with its stored row, which is locked */
    Comparison(SaveJob job, Writer writer, StatementClauses extras, List<Change> roots, boolean patch) {
        this.job = job;
        this.writer = writer;
        this.extras = extras;
        this.patch = patch;
        Level root = roots.get(0).level;
        this.stored = new StoredRows(job, writer, extras, root);
        compare(root, roots);
        Set<String> given = new HashSet<>();
        roots.forEach(change -> change.draft
                .all()
                .forEach(draft -> draft.lists.keySet().forEach(level -> given.add(level.relation()))));
        load(
                root,
                roots.stream()
                        .flatMap(change -> Stream.ofNullable(change.stored))
                        .toList(),
                given);
        descend(root, roots);
        findRemoved(root);
    }

    List<Change> all() {
        return changes.values().stream().flatMap(List::stream).toList();
    }

    /** Reads each relation that a list is given for, with those on the way to it, since a row can come from any parent. */
    private void load(Level level, List<Row> rows, Set<String> given) {
        for (Part.Children list : level.lists) {
            if (list.level().all().anyMatch(each -> given.contains(each.relation()))) {
                load(list.level(), stored.load(list.level(), rows), given);
            }
        }
    }

    private void descend(Level level, List<Change> parents) {
        changes.put(level, parents);
        level.links.forEach(list -> findTargets(list, parents));
        for (Part.Children list : level.lists) {
            List<Change> children = new ArrayList<>();
            for (Change parent : parents) {
                if (list.single()
                        && parent.stored != null
                        && parent.stored.childrenAt(list.level()).size() > 1) {
                    throw new RowCountException(
                            "Query \"" + job.name() + "\" found several rows for \"" + list.level().path
                                    + "\", which takes one. Remove the repeats, and add a unique index.",
                            false);
                }
                parent.draft
                        .lists
                        .getOrDefault(list.level(), List.of())
                        .forEach(draft -> children.add(new Change(draft, parent)));
            }
            match(list, children);
            compare(list.level(), children);
            descend(list.level(), children);
        }
    }

    private void match(Part.Children list, List<Change> children) {
        Level level = list.level();
        List<Change> open = new ArrayList<>();
        for (Change child : children) {
            List<@Nullable Object> key = child.get(level.key);
            Row parent = Objects.requireNonNull(child.parent).stored;
            boolean keyless = key.contains(null)
                    && patch
                    && list.single()
                    && level.key.stream().noneMatch(child.values::containsKey);
            Row row;
            if (level.key.isEmpty() || keyless) {
                row = parent == null
                        ? null
                        : parent.childrenAt(level).stream().findFirst().orElse(null);
            } else {
                row = key.contains(null) ? null : stored.find(level, key);
            }
            if (row != null) {
                claim(child, row);
            } else if (!level.key.isEmpty() && !key.contains(null)) {
                open.add(child);
            }
        }
        matchAsDatabaseDoes(level, open);
        for (Change child : children) {
            if (child.stored == null
                    && (child.hasGeneratedKey()
                            || stored.elsewhere(level, child.get(level.key))
                                    .findAny()
                                    .isPresent())) {
                throw foreign(child);
            }
        }
    }

    /** A collation may take "Java" for "java", and that row must not be deleted and made again. */
    private void matchAsDatabaseDoes(Level level, List<Change> open) {
        if (open.isEmpty()
                || level.key.stream().noneMatch(column -> column.type().kind() == Kind.STRING)
                || !stored.hasUnclaimed(level)) {
            return;
        }
        Map<Integer, List<@Nullable Object>> found = new Lookup(
                        writer, level.named(extras), level.table, level.key, Skipped.CONDITION)
                .find(Lists.map(open, change -> change.get(level.key)), Keys.stored(level.key));
        for (Map.Entry<Integer, List<@Nullable Object>> key : found.entrySet()) {
            Row row = stored.find(level, key.getValue());
            if (row != null) {
                claim(open.get(key.getKey()), row);
            }
        }
    }

    static void claim(Change change, Row row) {
        if (change.parent != null && !row.root.equals(change.root.stored)) {
            throw foreign(change);
        }
        if (row.change != null) {
            throw change.draft.wrongKey("Another element has the same key. Give each row once.");
        }
        row.change = change;
        change.stored = row;
    }

    private static InvalidQueryException foreign(Change child) {
        return child.draft.wrongKey(
                "No element of this list has this key, under any parent here. Leave the key out to add one.");
    }

    private void compare(Level level, List<Change> rows) {
        Set<List<Object>> hidden = hiddenTargets(level, rows);
        for (Change change : rows) {
            Row row = change.stored;
            Draft draft = change.draft;
            if (row != null
                    && draft.version != null
                    && !holds(row, Objects.requireNonNull(level.version), draft.version)) {
                throw level.rows(writer, extras).stale();
            }
            change.values = valuesOf(change, hidden);
            if (row != null) {
                change.differing = change.values.keySet().stream()
                        .filter(column -> !holds(row, column, Objects.requireNonNull(change.values.get(column))))
                        .filter(column -> !column.isKey() || (patch && change.parent == null))
                        .toList();
                change.differing.forEach(column -> requireWritable(change, column));
                level.lists.forEach(list -> requireSameKey(change, list.level().referenced()));
                level.links.forEach(
                        list -> requireSameKey(change, Column.allOf(list.link().keyOfOwner(), level.table)));
            }
        }
    }

    private boolean holds(Row row, Column column, Node value) {
        return StoredValues.holds(row.get(column), value, writer.documents());
    }

    private void requireWritable(Change change, Column column) {
        if (column.isKey()) {
            throw Invalid.at(
                    change.draft.pathOf(column), "It says which row is meant, so it cannot be changed. Leave it out.");
        }
        if (isNull(change.values.get(column)) && !column.type().optional()) {
            throw writer.nullViolation(job.name(), column);
        }
    }

    private static void requireSameKey(Change change, List<Column> referenced) {
        Row row = Objects.requireNonNull(change.stored);
        for (Column column : referenced) {
            boolean inherited = change.moves() && change.level.foreign.contains(column) && !column.isKey();
            if (row.get(column) != null
                    && (change.differing.contains(column) || inherited)
                    && !Keys.comparableKey(change.get(List.of(column)))
                            .equals(Keys.comparableKey(row.get(List.of(column))))) {
                throw Invalid.at(
                        change.draft.pathOf(column), "Other rows refer to this row by it, so a save cannot change it.");
            }
        }
    }

    private Map<Column, Node> valuesOf(Change change, Set<List<Object>> hidden) {
        Draft draft = change.draft;
        Row row = change.stored;
        if (draft.rivals.isEmpty() && draft.nulls.isEmpty() && draft.merges.isEmpty()) {
            return draft.values;
        }
        Map<Column, Node> values = new LinkedHashMap<>(draft.values);
        for (Map.Entry<Column, Draft.Merge> merge : draft.merges.entrySet()) {
            values.put(merge.getKey(), merge.getValue().into(row == null ? null : row.get(merge.getKey())));
        }
        List<WriteNode.Assignment> offers = new ArrayList<>(draft.rivals);
        for (Part.Group object : draft.nulls) {
            // Sending back the null that was read must not clear what stands behind it.
            boolean readsAsNull =
                    row != null && (row.get(object.marks()).contains(null) || hidden.contains(List.of(change, object)));
            for (Column column : readsAsNull ? List.<Column>of() : object.cleared()) {
                if (!change.level.tenant.containsKey(column)) {
                    offers.add(new WriteNode.Assignment(column, new Value(null, null, column.type())));
                }
            }
        }
        offers.forEach(offer -> values.merge(
                offer.column(), offer.value(), (one, other) -> choose(change, offer.column(), one, other)));
        return values;
    }

    /** Of two fields for one column, the one that was edited counts. */
    private Node choose(Change change, Column column, Node one, Node other) {
        Row row = change.stored;
        if (other instanceof Value value && StoredValues.holds(value.stored(), one, writer.documents())) {
            return one;
        }
        Predicate<Node> yields = value -> row == null ? isNull(value) : !column.isKey() && holds(row, column, value);
        if (!yields.test(one) && !yields.test(other)) {
            throw Invalid.at(
                    change.draft.pathOf(column),
                    "Another field stands for the same column, and has another value. Let them agree.");
        }
        return yields.test(one) ? other : one;
    }

    static boolean isNull(@Nullable Node node) {
        return node instanceof Value value && value.stored() == null;
    }

    /** Returns the pairs of a change and a null object whose stored target is only out of sight, as behind a row filter. */
    private Set<List<Object>> hiddenTargets(Level level, List<Change> rows) {
        Map<Part.Group, List<Change>> asking = new LinkedHashMap<>();
        for (Change change : rows) {
            for (Part.Group object : change.draft.nulls) {
                if (object.pointer() != null
                        && change.stored != null
                        && !change.stored.get(object.pointer().foreign()).contains(null)) {
                    asking.computeIfAbsent(object, first -> new ArrayList<>()).add(change);
                }
            }
        }
        Set<List<Object>> hidden = new HashSet<>();
        asking.forEach((object, owners) -> {
            KeyPairs pointer = Objects.requireNonNull(object.pointer());
            Map<Integer, List<@Nullable Object>> seen = targetsOf(level, pointer)
                    .find(
                            Lists.map(
                                    owners,
                                    owner ->
                                            Objects.requireNonNull(owner.stored).get(pointer.foreign())),
                            List.of());
            IntStream.range(0, owners.size())
                    .filter(i -> !seen.containsKey(i))
                    .forEach(i -> hidden.add(List.of(owners.get(i), object)));
        });
        return hidden;
    }

    /** Tells whether its reads see the target of each foreign key that is to be written. */
    boolean seesNewTargets() {
        return changes.entrySet().stream()
                .allMatch(level -> level.getKey().pointers.stream().allMatch(pointer -> {
                    List<List<@Nullable Object>> keys = level.getValue().stream()
                            .filter(change ->
                                    change.stored == null || !Collections.disjoint(change.differing, pointer.foreign()))
                            .map(change -> change.get(pointer.foreign()))
                            .filter(key -> !key.contains(null))
                            .distinct()
                            .toList();
                    return targetsOf(level.getKey(), pointer).missing(keys).isEmpty();
                }));
    }

    private Lookup targetsOf(Level level, KeyPairs pointer) {
        TableRef target = pointer.referenced().get(0).table().plain();
        return new Lookup(
                writer, level.named(extras), target, Column.allOf(pointer.referenced(), target), Skipped.CONDITION);
    }

    private void findTargets(Part.Links list, List<Change> rows) {
        Level level = list.level();
        List<Change> owners = rows.stream()
                .filter(change -> change.draft.lists.containsKey(level))
                .toList();
        List<Draft> targets = owners.stream()
                .flatMap(owner -> owner.draft.lists.getOrDefault(level, List.of()).stream())
                .toList();
        List<List<@Nullable Object>> keys = new ArrayList<>();
        for (Draft target : targets) {
            keys.add(new Change(target, null).get(level.key));
            if (keys.get(keys.size() - 1).contains(null)) {
                throw target.wrongKey(
                        "It is required, since it says which row is meant. That row must be saved first.");
            }
        }
        Map<Integer, List<@Nullable Object>> found = new Lookup(
                        writer, level.named(extras), level.table, level.key, Skipped.CONDITION)
                .find(keys, Keys.stored(Column.allOf(list.link().keyOfTarget(), level.table)));
        List<Linked> linked = new ArrayList<>();
        int place = 0;
        for (Change owner : owners) {
            List<List<@Nullable Object>> own = new ArrayList<>();
            for (Draft target : owner.draft.lists.getOrDefault(level, List.of())) {
                List<@Nullable Object> key = found.get(place++);
                if (key == null || key.contains(null)) {
                    throw target.wrongKey("There is no row with this key to link to.");
                }
                own.add(key);
            }
            linked.add(new Linked(owner, own));
        }
        links.put(level, linked);
    }

    private void findRemoved(Level root) {
        List<Change> all = all();
        for (Change change : all) {
            for (Level level : change.stored == null ? Set.<Level>of() : change.draft.lists.keySet()) {
                Objects.requireNonNull(change.stored).childrenAt(level).forEach(child -> remove(child, child.level));
            }
        }
        root.all().forEach(level -> {
            List<Row> gone = removed.getOrDefault(level, List.of());
            for (Level below : level.below) {
                if (!gone.isEmpty() && takesAlong(level, below)) {
                    stored.load(below, gone);
                    gone.forEach(row -> row.childrenAt(below).forEach(child -> remove(child, below)));
                }
            }
        });
        for (Change change : all) {
            Row above = change.moves() ? Objects.requireNonNull(change.stored).parent : null;
            for (; above != null && above.removed; above = above.parent) {
                above.removedLast = true;
            }
        }
    }

    /** A row that is only marked as deleted keeps what is under it, unless that can be marked too. */
    static boolean takesAlong(Level level, Level below) {
        return !level.rules.deletesSoftly() || below.rules.deletesSoftly();
    }

    private void remove(Row row, Level level) {
        if (row.change != null || row.removed) {
            return;
        }
        Optional<Change> kept = stored.elsewhere(level, row.found.identity())
                .flatMap(twin -> Stream.ofNullable(twin.change))
                .findFirst();
        if (kept.isPresent()) {
            throw kept.get()
                    .draft
                    .wrongKey("This row is removed from \"" + level.path
                            + "\", which deletes it. Remove it from both, or from neither.");
        }
        row.removed = true;
        removed.computeIfAbsent(level, first -> new ArrayList<>()).add(row);
        Objects.requireNonNull(row.root.change).changedBelow = true;
    }
}
