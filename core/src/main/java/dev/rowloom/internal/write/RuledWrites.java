package dev.rowloom.internal.write;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.rule.TableRules;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.RowBlock;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.WriteClauses;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Makes a write follow the rules of its table. Each write comes through here once, before it is split into statements.
 *
 * <pre>delete from t where id = ?  ->  update t set deleted_at = ?, version = version + 1 where id = ?</pre>
 */
final class RuledWrites {

    private static final RowBounds SOME = new RowBounds(1, Long.MAX_VALUE);

    private RuledWrites() {}

    static WriteJob apply(WriteJob given, TableRules rules) {
        if (rules.isEmpty()) {
            return given;
        }
        WriteJob job = given.withoutRecorded(rules.byColumn().keySet());
        WriteNode node = job.node();
        boolean inserts = node.kind() == StatementKind.INSERT;
        job.values().forEach((column, value) -> rules.requireSettable(column, value, inserts));
        if (inserts) {
            return withConflict(insert(job, rules), rules);
        }
        if (node.kind() == StatementKind.DELETE) {
            return rules.deletesSoftly()
                    ? job.with(node.withKind(StatementKind.UPDATE)).assigning(rules.ofUpdate(true))
                    : job;
        }
        Column version = rules.version();
        WriteJob checked = version != null && job.recorded().get(version) instanceof Value expected
                ? expecting(job, version, expected)
                : job;
        return checked.setsNothing() ? checked : checked.assigning(rules.ofUpdate(false));
    }

    private static WriteJob insert(WriteJob job, TableRules rules) {
        Map<Column, Node> shared = rules.ofInsert();
        shared.keySet().removeAll(job.values().keySet());
        List<Map<Column, Node>> rows =
                job.rows() == null || job.rows() instanceof RowBlock.ByColumn ? List.of() : job.rows();
        Map<Column, Node> fallbacks = new LinkedHashMap<>();
        for (Map<Column, Node> row : rows) {
            for (Column column : row instanceof SetByName ? rules.byColumn().keySet() : Set.<Column>of()) {
                Node value = row.get(column);
                if (value != null && shared.containsKey(column)) {
                    rules.requireSettable(column, value, true);
                    fallbacks.put(column, shared.remove(column));
                }
            }
        }
        return fallbacks.isEmpty()
                ? job.assigning(shared)
                : job.assigning(shared).withRows(Lists.map(rows, row -> {
                    Map<Column, Node> all = new LinkedHashMap<>(row);
                    fallbacks.forEach(row instanceof SetByName ? all::putIfAbsent : all::put);
                    return row instanceof SetByName ? new SetByName(all) : all;
                }));
    }

    private static WriteJob withConflict(WriteJob job, TableRules rules) {
        WriteClauses clauses = job.node().clauses();
        Conflict conflict = clauses.conflict();
        if (conflict == null || (conflict.assignments().isEmpty() && !job.updatesAll())) {
            return job;
        }
        Map<Column, Node> values = new LinkedHashMap<>();
        for (WriteNode.Assignment set : conflict.assignments()) {
            rules.requireSettable(set.column(), set.value(), false);
            values.put(set.column(), set.value());
        }
        rules.ofConflict().forEach((column, value) -> {
            if (job.updatesAll() || !value.equals(column)) {
                values.put(column, value);
            }
        });
        return job.with(job.node().with(clauses.with(conflict.setting(WriteNode.Assignment.of(values)))));
    }

    /** The test of the version must not stand in for a condition that is missing or skipped. */
    private static WriteJob expecting(WriteJob job, Column version, Value expected) {
        WriteNode node = job.node();
        boolean unconditional = node.where() == Skipped.CONDITION;
        if (unconditional && !node.allowsNoWhere() && job.source() == null) {
            return job;
        }
        WriteClauses clauses = node.clauses();
        WriteNode guarded = unconditional || node.allowsNoWhere()
                ? node
                : node.with(clauses.withQuery(clauses.query(), Lists.append(clauses.required(), node.where())));
        Node same = expected.stored() == null
                ? Operation.test(Operator.IS_NULL, version)
                : Operation.test(Operator.EQ, version, expected);
        return job.with(guarded.andWhere(same)).with(job.bounds().equals(RowBounds.ANY) ? SOME : job.bounds());
    }
}
