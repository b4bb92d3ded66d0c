package dev.rowloom.internal.write;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.Excluded;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.PerRow;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.WriteClauses;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a write gives one foreign key: the values that are known in Java, and the expressions that only SQL can work out. */
final class KeyValues {
    final TenantKey key;
    final List<List<@Nullable Object>> bound = new ArrayList<>();

    /** For each row of an insert, or for an update, an expression for each column. */
    final List<List<Node>> computed = new ArrayList<>();

    /** Whether a conflict's update computes it. */
    boolean computedOnConflict;

    private final WriteNode write;

    KeyValues(TenantKey key, WriteJob given) {
        WriteJob job = given.withRecordsInRows();
        this.key = key;
        this.write = job.node();
        Map<Column, Node> shared = job.values();
        if (write.kind() == StatementKind.UPDATE) {
            List<Node> values = Lists.map(key.foreign(), column -> shared.getOrDefault(column, column));
            if (!addBound(values)) {
                computed.add(values);
            }
            return;
        }
        for (Map<Column, Node> row : job.rows() == null ? List.of(shared) : job.rows()) {
            List<Node> values = Lists.map(
                    key.foreign(), column -> shared.getOrDefault(column, row.getOrDefault(column, unset(column))));
            // In an insert, a column is that of the query's row, and no value that stays.
            if (values.equals(key.foreign()) || !addBound(values)) {
                computed.add(values);
            }
        }
        Conflict conflict = write.clauses().conflict();
        if (conflict != null) {
            addUpdateOf(conflict);
            // It may set only a part of the key, and leave the rest as the old row has it.
            computedOnConflict |= job.updatesAll() && key.foreign().size() > 1;
        }
    }

    boolean isComputed() {
        return computedOnConflict || !computed.isEmpty();
    }

    private void addUpdateOf(Conflict conflict) {
        Map<Column, Node> set = new HashMap<>();
        conflict.assignments().forEach(each -> set.put(each.column(), each.value()));
        List<Node> values = Lists.map(key.foreign(), column -> set.getOrDefault(column, column));
        boolean inserted =
                values.equals(Lists.map(key.foreign(), column -> new Excluded(column.name(), column.type())));
        computedOnConflict = !inserted && !addBound(values);
    }

    /** Returns false if the values are not known. A key that stays as it is, or has a null, points at nothing new. */
    private boolean addBound(List<Node> given) {
        List<Node> values = Lists.map(given, this::resolved);
        if (values.equals(key.foreign())) {
            return true;
        }
        if (values.stream().anyMatch(value -> value instanceof Value known && known.stored() == null)) {
            return true;
        }
        if (values.stream().allMatch(Value.class::isInstance)) {
            List<@Nullable Object> stored = new ArrayList<>();
            values.forEach(value -> stored.add(((Value) value).stored()));
            bound.add(stored);
            return true;
        }
        if (values.size() == 1 && values.get(0) instanceof PerRow choice) {
            return addBound(List.of(choice.otherwise()))
                    && IntStream.range(0, choice.pairs().size() / 2)
                            .allMatch(i -> addBound(List.of(choice.pairs().get(2 * i + 1))));
        }
        return false;
    }

    private Node resolved(Node value) {
        Node result = value;
        for (StatementClauses.Binding binding : write.extras().variables()) {
            result = binding.variable().equals(value) ? binding.value() : result;
        }
        return result;
    }

    private static Node unset(Column column) {
        return column.role() == Column.Role.DEFAULTED || column.role() == Column.Role.COMPUTED
                ? WriteClauses.DEFAULT
                : Keys.value(null, column);
    }
}
