package dev.rowloom.internal.write;

import dev.rowloom.internal.filter.RowRules;
import dev.rowloom.internal.filter.TenantColumn;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.RelationTests;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.WriteClauses;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A write as it was built, which may come to any number of statements.
 *
 * @param node with the values that all rows share
 * @param rows those of an insert that was given several, or else null
 * @param source the rows of an insert from a query, or the tables that an update or a delete joins
 * @param fromRecords the columns whose shared value is a record's, and so yields to one that is set by name
 * @param recorded all that records have given, also where another value has won
 * @param updatesAll whether a conflict updates every column that its row sets
 */
public record WriteJob(
        WriteNode node,
        Set<Column> fromRecords,
        Map<Column, Node> recorded,
        @Nullable List<Map<Column, Node>> rows,
        @Nullable Rows source,
        boolean updatesAll,
        RowBounds bounds,
        List<RelationChange> nested) {

    public static WriteJob of(WriteNode node) {
        return new WriteJob(node, Set.of(), Map.of(), null, null, false, RowBounds.ANY, List.of());
    }

    public TableRef table() {
        return node.mainTable();
    }

    /** Tells whether the node alone is the whole write. */
    public boolean isPlain() {
        return rows == null
                && source == null
                && node.clauses().conflict() == null
                && bounds.equals(RowBounds.ANY)
                && nested.isEmpty();
    }

    public WriteJob with(WriteNode other) {
        return new WriteJob(other, fromRecords, recorded, rows, source, updatesAll, bounds, nested);
    }

    public WriteJob with(RowBounds other) {
        return new WriteJob(node, fromRecords, recorded, rows, source, updatesAll, other, nested);
    }

    public WriteJob with(RelationChange change) {
        return new WriteJob(
                node, fromRecords, recorded, rows, source, updatesAll, bounds, Lists.append(nested, change));
    }

    public WriteJob assigning(Map<Column, Node> values) {
        Map<Column, Node> all = values();
        all.putAll(values);
        Set<Column> rest = fromRecords;
        if (!rest.isEmpty()) {
            rest = new HashSet<>(rest);
            rest.removeAll(values.keySet());
        }
        return with(all, rest, rows);
    }

    /** Assigns a record's values, but to no column that is set by name: a stale version must not undo its own raise. */
    public WriteJob assigningRecord(Map<Column, Node> values) {
        if (node.assignments().isEmpty()) {
            return with(values, values.keySet(), rows).recording(values);
        }
        Map<Column, Node> all = values();
        Set<Column> yielding = new HashSet<>(fromRecords);
        values.forEach((column, value) -> {
            if (yielding.contains(column) || !all.containsKey(column)) {
                all.put(column, value);
                yielding.add(column);
            }
        });
        return with(all, yielding, rows).recording(values);
    }

    private WriteJob recording(Map<Column, Node> values) {
        Map<Column, Node> all = values;
        if (!recorded.isEmpty()) {
            all = new HashMap<>(recorded);
            all.putAll(values);
        }
        return new WriteJob(node, fromRecords, all, rows, source, updatesAll, bounds, nested);
    }

    /** Drops the shared values that records have given some columns. */
    WriteJob withoutRecorded(Set<Column> columns) {
        if (Collections.disjoint(fromRecords, columns)) {
            return this;
        }
        Map<Column, Node> rest = values();
        rest.keySet().removeIf(column -> columns.contains(column) && fromRecords.contains(column));
        Set<Column> yielding = new HashSet<>(fromRecords);
        yielding.removeAll(columns);
        return with(rest, yielding, rows);
    }

    WriteJob withRows(List<Map<Column, Node>> other) {
        return new WriteJob(node, fromRecords, recorded, other, source, updatesAll, bounds, nested);
    }

    /** Moves what a record gives all rows into each row, unless that row sets the column by name. */
    WriteJob withRecordsInRows() {
        if (rows == null || fromRecords.isEmpty()) {
            return this;
        }
        Map<Column, Node> shared = values();
        Map<Column, Node> yielding = values();
        shared.keySet().removeAll(fromRecords);
        yielding.keySet().retainAll(fromRecords);
        return with(shared, Set.of(), Lists.map(rows, row -> {
            Map<Column, Node> all = new LinkedHashMap<>(row);
            yielding.forEach(row instanceof SetByName ? all::putIfAbsent : all::put);
            return all;
        }));
    }

    private WriteJob with(Map<Column, Node> shared, Set<Column> yielding, @Nullable List<Map<Column, Node>> otherRows) {
        WriteNode assigned = node.withAssignments(WriteNode.Assignment.of(shared));
        return new WriteJob(assigned, yielding, recorded, otherRows, source, updatesAll, bounds, nested);
    }

    /** One that is skipped from the start is kept apart from none at all, which a join allows. */
    public WriteJob where(Node condition) {
        return with(
                node.andWhere(condition == Skipped.CONDITION ? Operation.test(Operator.NOT, condition) : condition));
    }

    public WriteJob adding(List<Map<Column, Node>> more) {
        return withRows(rows == null ? more : Lists.concat(rows, more));
    }

    public WriteJob from(@Nullable Rows other) {
        return new WriteJob(node, fromRecords, recorded, rows, other, updatesAll, bounds, nested);
    }

    public WriteJob onConflict(Conflict conflict, boolean all) {
        return new WriteJob(
                node.with(WriteClauses.NONE.with(conflict)), fromRecords, recorded, rows, source, all, bounds, nested);
    }

    public WriteJob joining(SourceNode table, Node on) {
        JoinNode.Type type = source == null
                ? JoinNode.Type.FROM
                : table.table().relation() == null ? JoinNode.Type.CROSS : JoinNode.Type.INNER;
        JoinNode join = new JoinNode(type, table, Skipped.CONDITION);
        Rows joined = source == null
                ? Rows.of(List.of(join), on)
                : source.withJoins(Lists.append(source.joins(), join)).andWhere(on);
        WriteClauses clauses = node.clauses();
        return from(joined).with(node.with(clauses.withQuery(null, Lists.append(clauses.required(), on))));
    }

    /** Gives each new row the current tenant early, since it can be a part of the row's key. */
    WriteJob withTenants(RowRules rules) {
        UnaryOperator<Map<Column, Node>> filler =
                rules.isEmpty() || node.kind() != StatementKind.INSERT ? null : TenantColumn.filler(rules, node);
        if (filler == null) {
            return this;
        }
        return rows == null ? assigning(filler.apply(values())) : withRows(Lists.map(rows, filler));
    }

    boolean setsNothing() {
        return node.kind() == StatementKind.UPDATE && node.assignments().isEmpty();
    }

    /** Returns the shared values, in a new map. */
    public Map<Column, Node> values() {
        Map<Column, Node> values = new LinkedHashMap<>();
        node.assignments().forEach(set -> values.put(set.column(), set.value()));
        return values;
    }

    /** Returns the most rows that the write can affect. */
    long possibleRows() {
        if (node.kind() == StatementKind.INSERT) {
            return source != null ? Long.MAX_VALUE : rows == null ? 1 : rows.size();
        }
        List<Node> tests = Operation.conjuncts(node.where());
        List<Column> key = table().primaryKey();
        boolean fixed = !key.isEmpty()
                && key.stream()
                        .allMatch(column -> tests.stream()
                                .anyMatch(test -> test instanceof Operation equal
                                        && equal.operator() == Operator.EQ
                                        && equal.operands().get(0).equals(column)
                                        && equal.operands().get(1) instanceof Value));
        return fixed ? 1 : Long.MAX_VALUE;
    }

    /** Returns the condition of an update or a delete, as one on the rows of its own table. */
    Node condition() {
        return source == null ? node.where() : RelationTests.exists(source.andWhere(node.where()));
    }
}
