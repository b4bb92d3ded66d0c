package dev.rowloom.internal.save;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.request.Invalid;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.write.LinkTable;
import dev.rowloom.internal.write.Outcome;
import dev.rowloom.internal.write.SetByName;
import dev.rowloom.internal.write.TableRows;
import dev.rowloom.internal.write.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes what a comparison has found, a level at a time. Deletes come first, so that a new row can take a unique value of one
 * that goes, but for those that must wait for a row to move out from under them.
 */
final class SaveWrites {

    private final Writer writer;
    private final StatementClauses extras;
    private final Comparison plan;
    private final boolean bySnapshot;
    private final List<Level> levels;
    private final List<Outcome> linked = new ArrayList<>();

    /** The level that is being written, to explain a failure by. */
    private @Nullable Level current;

    private boolean deleting;

    /** @param bySnapshot whether the rows were read from a snapshot that may be old, so that {@link #isAsPlanned} must follow */
    SaveWrites(Writer writer, StatementClauses extras, Comparison plan, boolean bySnapshot) {
        this.writer = writer;
        this.extras = extras;
        this.plan = plan;
        this.bySnapshot = bySnapshot;
        this.levels = plan.changes.keySet().iterator().next().all().toList();
    }

    void run() {
        delete(false);
        List<Level> uncounted = new ArrayList<>();
        plan.changes.forEach((level, changes) -> {
            current = level;
            update(level, changes);
            if (!insert(level, changes)) {
                uncounted.add(level);
            }
            level.links.forEach(list -> link(level, list));
        });
        delete(true);
        current = null;
        for (Level level : uncounted) {
            if (!plan.stored.isAsPlanned(level, plan.all(), extras)) {
                throw level.rows(writer, extras).incomplete();
            }
        }
        Level root = levels.get(0);
        root.rows(writer, extras)
                .raiseVersions(plan.changes.getOrDefault(root, List.of()).stream()
                        .filter(change -> change.changedBelow && !change.isWritten())
                        .map(change -> change.get(root.key))
                        .toList());
    }

    /** Tells whether the newest rows are what the writes have counted on. */
    boolean isAsPlanned(StatementClauses locking) {
        List<Change> all = plan.all();
        Set<String> seen = new HashSet<>();
        return levels.stream()
                        .skip(1)
                        .filter(level -> seen.add(level.relation()))
                        .allMatch(level -> plan.stored.isAsPlanned(level, all, locking))
                && linked.stream().allMatch(outcome -> outcome.isStored().test(locking));
    }

    /** Returns the level whose statement has failed, or null if it was the commit. */
    @Nullable
    Level failedLevel() {
        return current;
    }

    boolean failedToDelete() {
        return deleting;
    }

    Comparison plan() {
        return plan;
    }

    private void delete(boolean last) {
        deleting = true;
        for (int i = levels.size() - 1; i > 0; i--) {
            Level level = levels.get(i);
            List<Row> rows = plan.removed.getOrDefault(level, List.of()).stream()
                    .filter(row -> row.removedLast == last)
                    .toList();
            if (rows.isEmpty()) {
                continue;
            }
            current = level;
            for (Level dependent : level.dependents) {
                if (Comparison.takesAlong(level, dependent)) {
                    dependent
                            .rows(writer, extras)
                            .deleteUnder(
                                    Lists.<Row, List<@Nullable Object>>map(rows, row -> row.get(dependent.referenced()))
                                            .stream()
                                            .filter(key -> !key.contains(null))
                                            .toList());
                }
            }
            TableRows table = level.rows(writer, extras);
            List<TableRows.Found> found = Lists.map(rows, row -> row.found);
            if (!table.drop(Map.of(), found) && table.hasAny(found)) {
                throw table.incomplete();
            }
        }
        deleting = false;
    }

    private void update(Level level, List<Change> all) {
        List<Change> changes = all.stream()
                .filter(change -> change.stored != null && change.isWritten())
                .toList();
        boolean anyMoves = changes.stream().anyMatch(Change::moves);
        // Rows that all set the same columns are joined to their values. A snapshot cannot tell which are the same.
        Set<Column> columns = new LinkedHashSet<>();
        changes.forEach(change -> columns.addAll(bySnapshot ? change.values.keySet() : change.differing));
        columns.removeIf(Column::isKey);
        List<TableRows.Edit> edits = new ArrayList<>();
        for (Change change : changes) {
            Row row = Objects.requireNonNull(change.stored);
            Map<Column, Node> values = new LinkedHashMap<>();
            for (Column column : columns) {
                Node value = change.values.get(column);
                if (value != null) {
                    values.put(column, change.differing.contains(column) ? value : Keys.value(row.get(column), column));
                }
            }
            if (anyMoves) {
                values.putAll(parentKeyOf(change));
                values.keySet().removeIf(Column::isKey);
            }
            edits.add(new TableRows.Edit(row.found, values, level.version == null ? null : row.get(level.version)));
            change.root.changedBelow = true;
        }
        level.rows(writer, extras).update(edits);
    }

    /** Tells whether the database reported each row. */
    private boolean insert(Level level, List<Change> all) {
        List<Change> changes =
                all.stream().filter(change -> change.stored == null).toList();
        if (changes.isEmpty()) {
            return true;
        }
        TableRows table = level.rows(writer, extras);
        List<Map<Column, Node>> rows = new ArrayList<>();
        boolean referredTo = level.toParent == null;
        for (Change change : changes) {
            Map<Column, Node> values = parentKeyOf(change);
            change.values.forEach((column, value) -> {
                // The database fills a required column that has no value, or refuses the row.
                if (column.type().optional() || !Comparison.isNull(value)) {
                    values.put(column, value);
                }
            });
            table.requireKey(column -> values.containsKey(column) || level.tenant.containsKey(column));
            rows.add(new SetByName(values));
            referredTo |= change.draft.lists.values().stream().anyMatch(list -> !list.isEmpty());
            change.root.changedBelow = true;
        }
        if (!referredTo) {
            return table.insert(Map.of(), rows);
        }
        Set<Column> wanted = new LinkedHashSet<>(level.table.primaryKey());
        level.lists.forEach(list -> wanted.addAll(list.level().referenced()));
        level.links.forEach(list -> wanted.addAll(Column.allOf(list.link().keyOfOwner(), level.table)));
        List<Column> columns = List.copyOf(wanted);
        List<List<@Nullable Object>> returned = table.insertReturning(rows, columns);
        for (int row = 0; row < changes.size(); row++) {
            Map<Column, @Nullable Object> inserted = new HashMap<>();
            for (int i = 0; i < columns.size(); i++) {
                inserted.put(columns.get(i), returned.get(row).get(i));
            }
            changes.get(row).inserted = inserted;
        }
        return true;
    }

    private static Map<Column, Node> parentKeyOf(Change change) {
        List<Column> foreign = change.level.foreign;
        return change.parent == null
                ? new LinkedHashMap<>()
                : Keys.assigned(foreign, Keys.values(keyOf(change.parent, change.level.referenced()), foreign));
    }

    private static List<@Nullable Object> keyOf(Change parent, List<Column> referenced) {
        List<@Nullable Object> key = parent.get(referenced);
        if (key.contains(null)) {
            throw Invalid.at(
                    parent.draft.pathOf(referenced.get(key.indexOf(null))),
                    "It must not be null, since the elements of a list refer to their parent by it.");
        }
        return key;
    }

    private void link(Level level, Part.Links list) {
        List<Column> referenced = Column.allOf(list.link().keyOfOwner(), level.table);
        List<Comparison.Linked> owners = plan.links.getOrDefault(list.level(), List.of()).stream()
                .filter(each -> !each.targets().isEmpty()
                        || !each.owner().get(referenced).contains(null))
                .toList();
        if (owners.isEmpty()) {
            return;
        }
        LinkTable table = new LinkTable(writer, list.level().named(extras), list.link(), list.level().table);
        Outcome outcome = table.link(
                Lists.map(
                        owners,
                        each -> new LinkTable.Wanted(
                                keyOf(each.owner(), referenced), each.owner().stored == null, each.targets())),
                true,
                place -> owners.get(place).owner().root.changedBelow = true);
        if (!outcome.counted() && !outcome.isStored().test(extras)) {
            throw table.incomplete();
        }
        linked.add(outcome);
    }
}
