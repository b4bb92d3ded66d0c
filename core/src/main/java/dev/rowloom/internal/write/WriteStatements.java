package dev.rowloom.internal.write;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.catalog.UniqueIndexes;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.ConflictKey;
import dev.rowloom.internal.tree.Documents;
import dev.rowloom.internal.tree.Excluded;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.RowBlock;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.WriteClauses;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Document;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a write into its statements. The rows of an insert are split below the limits of the engine and its driver. */
final class WriteStatements {

    /** A quarter of MariaDB's default packet, since the size of a row is only estimated. */
    static final long MOST_BYTES = 4L << 20;

    /** What a statement that is prepared on the server can have, on MySQL too. */
    static final int MOST_PARAMETERS = 65_535;

    private final WriteJob job;
    private final Engine engine;
    private final Documents documents;
    private final List<WriteNode> statements = new ArrayList<>();
    private final List<Map<Column, Node>> chunk = new ArrayList<>();
    private final Set<List<Node>> conflictKeys = new HashSet<>();
    private final Writer writer;
    private final List<Column> conflictColumns;
    private final List<Column> plainColumns;
    private @Nullable Boolean nullsEqual;
    private long parameters;
    private long bytes;

    private WriteStatements(WriteJob job, Writer writer) {
        Conflict conflict = job.node().clauses().conflict();
        this.conflictColumns = conflict == null ? List.of() : conflict.key();
        this.plainColumns = conflict == null
                ? List.of()
                : conflictColumns.stream().filter(conflict.target()::hasPlain).toList();
        this.writer = writer;
        this.job = job;
        this.engine = writer.engine();
        this.documents = writer.documents();
    }

    /** @param mostRows how many rows one statement may have */
    static List<WriteNode> of(WriteJob given, Writer writer, int mostRows) {
        WriteJob job = given.withRecordsInRows().withTenants(writer.rowRules());
        WriteNode node = job.node();
        Rows source = job.source();
        if (job.setsNothing()) {
            return List.of();
        }
        requireValues(job, writer);
        if (source != null && job.rows() != null) {
            throw new QueryDefinitionException(
                    "Query \"" + node.name() + "\" has both values(..) and from(..). Keep one.");
        }
        if (job.rows() == null) {
            return List.of(withConflict(job, source == null ? node : withQuery(node, source)));
        }
        WriteStatements statements = new WriteStatements(job, writer);
        return job.rows() instanceof RowBlock.ByColumn rows
                        && node.assignments().isEmpty()
                        && node.clauses().conflict() == null
                ? statements.split(rows.block(), mostRows)
                : statements.splitEach(job.rows(), mostRows);
    }

    private static void requireValues(WriteJob job, Writer writer) {
        for (WriteNode.Assignment set : job.node().assignments()) {
            if (set.value() instanceof Value value
                    && value.stored() == null
                    && !set.column().type().optional()
                    && job.fromRecords().contains(set.column())) {
                throw writer.nullViolation(job.node().name(), set.column());
            }
        }
    }

    private static WriteNode withQuery(WriteNode node, Rows source) {
        boolean inserts = node.kind() == StatementKind.INSERT;
        List<Selection> selected = new ArrayList<>();
        List<WriteNode.Assignment> assignments = Lists.map(node.assignments(), set -> {
            if (!inserts && set.value() instanceof Value) {
                return set;
            }
            selected.add(new Selection.Leaf(set.value(), null));
            return new WriteNode.Assignment(set.column(), WriteClauses.FROM_QUERY);
        });
        if (inserts
                ? selected.isEmpty()
                : node.assignments().stream()
                        .anyMatch(set -> Nodes.containsAggregate(set.value()) || Nodes.hasWindow(set.value()))) {
            throw new QueryDefinitionException("Query \"" + node.name() + "\" "
                    + (inserts
                            ? "sets no column from its query. Call set(..)."
                            : "sets an aggregate or a window function. Join a subquery that has it."));
        }
        SelectNode query = new SelectNode(
                source.andWhere(node.where()), selected.isEmpty() ? Selection.one() : Selection.row(selected));
        List<Node> required = node.clauses().required();
        return node.withAssignments(assignments)
                .withWhere(Skipped.CONDITION)
                .with(node.clauses()
                        .withQuery(
                                Subquery.rows(query),
                                node.where() == Skipped.CONDITION || node.allowsNoWhere()
                                        ? required
                                        : Lists.append(required, node.where())));
    }

    private static WriteNode withConflict(WriteJob job, WriteNode insert) {
        Conflict conflict = insert.clauses().conflict();
        if (conflict == null || !job.updatesAll()) {
            return insert;
        }
        Map<Column, Node> values = new LinkedHashMap<>();
        for (Column column : insert.columns()) {
            if (!column.isKey() && !conflict.target().hasPlain(column)) {
                values.put(column, new Excluded(column.name(), column.type()));
            }
        }
        // These are the write rules', where a column that stands for itself is to stay.
        conflict.assignments().forEach(set -> values.put(set.column(), set.value()));
        values.entrySet().removeIf(set -> set.getValue().equals(set.getKey()));
        if (values.isEmpty()) {
            // With nothing else to set, the row still counts and is returned.
            values.put(conflict.key().get(0), conflict.key().get(0));
        }
        return insert.with(insert.clauses().with(conflict.setting(WriteNode.Assignment.of(values))));
    }

    private List<WriteNode> split(RowBlock rows, int mostRows) {
        int width = rows.columns().size();
        long most = Math.max(1, Math.min(mostRows, budget() / width));
        int start = 0;
        long taken = 0;
        for (int row = 0; row < rows.size(); row++) {
            long size = 0;
            for (int cell = row * width; cell < (row + 1) * width; cell++) {
                size += sizeOfStored(RowBlock.storedIn(rows.cells().get(cell)), documents);
            }
            if (row > start && (row - start == most || taken + size > MOST_BYTES)) {
                add(rows.columns(), rows.subList(start, row));
                start = row;
                taken = 0;
            }
            taken += size;
        }
        add(rows.columns(), rows.subList(start, rows.size()));
        return statements;
    }

    private long budget() {
        return Math.min(engine.maxParameters(), MOST_PARAMETERS)
                - Nodes.countValues(job.node().withAssignments(List.of()));
    }

    private List<WriteNode> splitEach(List<Map<Column, Node>> rows, int mostRows) {
        Map<Column, Node> shared = job.values();
        Conflict conflict = job.node().clauses().conflict();
        long budget = budget();
        for (Map<Column, Node> own : rows) {
            Map<Column, Node> row = own;
            if (!shared.isEmpty()) {
                row = new LinkedHashMap<>(own);
                row.putAll(shared);
            }
            long count = 0;
            long size = 0;
            for (Node value : row.values()) {
                count += Nodes.countValues(value);
                size += sizeOf(value, documents);
            }
            // One statement may not meet a key twice on PostgreSQL and H2.
            List<Node> key = conflict == null ? null : keyOf(row, conflict.target());
            if (!chunk.isEmpty()
                    && (chunk.size() == mostRows
                            || parameters + count > budget
                            || bytes + size > MOST_BYTES
                            || conflictKeys.contains(key)
                            || !canFollow(row, conflict != null))) {
                flush();
            }
            chunk.add(row);
            parameters += count;
            bytes += size;
            if (key != null) {
                conflictKeys.add(key);
            }
        }
        flush();
        return statements;
    }

    /** Returns null for a key that equals no other. A text in an expression is taken to lose its case and its outer spaces. */
    private @Nullable List<Node> keyOf(Map<Column, Node> row, ConflictKey target) {
        List<Node> key = new ArrayList<>();
        for (Column column : conflictColumns) {
            boolean plain = plainColumns.contains(column);
            if (!(row.get(column) instanceof Value value)
                    || (value.stored() == null && plain && !areNullsEqual(target))) {
                return null;
            }
            key.add(Keys.comparable(
                    !plain && value.stored() instanceof String text
                            ? text.strip().toLowerCase(Locale.ROOT)
                            : value.stored()));
        }
        return key;
    }

    private boolean areNullsEqual(ConflictKey target) {
        if (nullsEqual == null) {
            StoredTable table = writer.factsOf(job.node());
            nullsEqual = table != null
                    && UniqueIndexes.of(table, target).stream()
                            .anyMatch(index -> index.definition().nullsEqual());
        }
        return nullsEqual;
    }

    /** MySQL's driver would count the generated keys wrongly if some rows brought their own. */
    private boolean canFollow(Map<Column, Node> row, boolean upserts) {
        Set<Column> first = chunk.get(0).keySet();
        if (first.equals(row.keySet())) {
            return !first.isEmpty() || (!job.table().primaryKey().isEmpty() && !engine.has(Trait.NO_DEFAULT_IN_VALUES));
        }
        return !upserts
                && !engine.has(Trait.NO_DEFAULT_IN_VALUES)
                && job.table().primaryKey().stream()
                        .allMatch(column -> first.contains(column) == row.containsKey(column));
    }

    private void flush() {
        if (chunk.isEmpty()) {
            return;
        }
        Set<Column> all = new LinkedHashSet<>();
        chunk.forEach(row -> all.addAll(row.keySet()));
        List<Column> columns = all.isEmpty() && chunk.size() > 1 ? job.table().primaryKey() : List.copyOf(all);
        List<List<Node>> values =
                Lists.map(chunk, row -> Lists.map(columns, column -> row.getOrDefault(column, WriteClauses.DEFAULT)));
        add(columns, values);
        chunk.clear();
        conflictKeys.clear();
        parameters = 0;
        bytes = 0;
    }

    private void add(List<Column> columns, List<List<Node>> rows) {
        WriteNode node = job.node();
        statements.add(withConflict(
                job,
                node.withAssignments(WriteNode.Assignment.of(Keys.assigned(columns, rows.get(0))))
                        .with(node.clauses().withRows(rows.subList(1, rows.size())))));
    }

    static long sizeOf(Node node, Documents documents) {
        return sizeOfStored(node instanceof Value value ? value.stored() : null, documents);
    }

    /** A character can take three bytes, and a driver may escape every byte. */
    private static long sizeOfStored(@Nullable Object given, Documents documents) {
        Object stored = given instanceof Document document ? documents.text(document) : given;
        return 40
                + (stored instanceof String text
                        ? 3L * text.length()
                        : stored instanceof byte[] raw ? 2L * raw.length : 0);
    }
}
