package dev.rowloom.internal.save;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.write.TableRows;
import dev.rowloom.internal.write.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stored rows under the roots of a save. The roots are locked, so each relation is read once, with no lock of its own. */
final class StoredRows {

    /** The rows of one relation, at any level, between whose parents a row can move. */
    private static final class Pool {
        final Level level;
        final Set<Column> columns = new LinkedHashSet<>();
        final Map<List<Node>, Row> byKey = new LinkedHashMap<>();
        final List<Row> parents = new ArrayList<>();

        Pool(Level level) {
            this.level = level;
        }
    }

    private final SaveJob job;
    private final Writer writer;
    private final StatementClauses extras;
    private final Map<String, Pool> pools = new LinkedHashMap<>();

    StoredRows(SaveJob job, Writer writer, StatementClauses extras, Level root) {
        this.job = job;
        this.writer = writer;
        this.extras = extras;
        root.all()
                .skip(1)
                .forEach(level -> pools.computeIfAbsent(level.relation(), relation -> new Pool(level))
                        .columns
                        .addAll(level.columns));
    }

    /** Reads the children of those parents whose children were not read before, and returns them. */
    List<Row> load(Level level, List<Row> all) {
        Pool pool = poolOf(level);
        List<Row> parents = new ArrayList<>();
        List<List<@Nullable Object>> keys = new ArrayList<>();
        Set<List<Node>> seen = new HashSet<>();
        for (Row parent : all) {
            List<@Nullable Object> key = parent.get(level.referenced());
            if (parent.children.putIfAbsent(level.relation(), new ArrayList<>()) == null && !key.contains(null)) {
                if (!seen.add(Keys.comparableKey(key))) {
                    throw shared(level);
                }
                parents.add(parent);
                keys.add(key);
            }
        }
        pool.parents.addAll(parents);
        List<Column> columns = List.copyOf(pool.columns);
        List<Row> rows = new ArrayList<>();
        for (TableRows.Child child : level.rows(writer, extras).under(keys, columns)) {
            Row parent = parents.get(child.parent());
            Row row = new Row(level, parent, columns, child.values());
            if (pool.byKey.put(Keys.comparableKey(row.found.identity()), row) != null) {
                throw shared(level);
            }
            parent.childrenAt(level).add(row);
            rows.add(row);
        }
        return rows;
    }

    private QueryDefinitionException shared(Level level) {
        return job.mistake(
                "A row of \"" + level.path + "\" has two parents in this save, so it cannot tell which one decides."
                        + " Save aggregates that overlap one by one, and let a relation refer to a unique key.");
    }

    /** Returns the row of a level's relation that has exactly this key, or null. */
    @Nullable
    Row find(Level level, List<@Nullable Object> key) {
        return poolOf(level).byKey.get(Keys.comparableKey(key));
    }

    boolean hasUnclaimed(Level level) {
        return poolOf(level).byKey.values().stream().anyMatch(row -> row.change == null);
    }

    /** Returns the same row, as each other relation to its table has it. */
    Stream<Row> elsewhere(Level level, List<@Nullable Object> key) {
        return pools.values().stream()
                .filter(pool -> pool.level.table.equals(level.table)
                        && !pool.level.relation().equals(level.relation()))
                .flatMap(pool -> Stream.ofNullable(pool.byKey.get(Keys.comparableKey(key))));
    }

    /** Tells whether a level's relation has just the rows that the save has meant to leave, as read with these extras. */
    boolean isAsPlanned(Level level, List<Change> changes, StatementClauses reads) {
        Pool pool = poolOf(level);
        List<Change> own = changes.stream()
                .filter(change -> change.level.relation().equals(level.relation()))
                .toList();
        List<List<@Nullable Object>> keys = new ArrayList<>(
                Lists.map(pool.parents, row -> row.get(Column.allOf(level.referenced(), row.level.table))));
        own.stream()
                .flatMap(change -> Stream.ofNullable(change.parent)
                        .filter(parent -> parent.stored == null)
                        .map(parent -> parent.get(change.level.referenced())))
                .distinct()
                .forEach(keys::add);
        long unseen = pool.byKey.values().stream().filter(row -> !row.removed).count()
                + own.stream().filter(change -> change.stored == null).count();
        long unknown = own.stream().filter(change -> change.stored == null).count();
        int width = level.table.primaryKey().size();
        for (TableRows.Child child : level.rows(writer, reads).under(keys, List.copyOf(pool.columns))) {
            Row row = find(level, child.values().subList(0, width));
            boolean written = row != null && row.change != null && row.change.isWritten();
            unseen--;
            if (row == null || row.removed) {
                unknown--; // SQLite gives a new row the key of one that was just deleted
            } else if (!written
                    && !(row.hasValues(child.values()) && row.found.parent().equals(keys.get(child.parent())))) {
                return false;
            }
        }
        return unseen == 0 && unknown == 0;
    }

    private Pool poolOf(Level level) {
        return Objects.requireNonNull(pools.get(level.relation()));
    }
}
