package dev.rowloom.internal.filter;

import dev.rowloom.TenantException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.Excluded;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.PerRow;
import dev.rowloom.internal.tree.RowRule;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.VariableRef;
import dev.rowloom.internal.tree.WriteClauses;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds the tenant's column of one write to the current tenant. It looks at values, so it runs on each execution. */
public final class TenantColumn {

    private final RowRule.Tenant rule;
    private final Value tenant;
    private final WriteNode write;

    private TenantColumn(RowConditions filters, RowRule.Tenant rule, WriteNode write) {
        Value current = filters.tenantOf(rule);
        if (current == null) {
            throw rule.missing();
        }

        this.rule = rule;
        this.tenant = current;
        this.write = write;
    }

    /** Returns the write with the tenant in each new row, and refuses one that sets another. */
    public static WriteNode enforce(RowConditions filters, WriteNode write) {
        WriteNode result = write;
        for (RowRule rule : filters.applying(write.mainTable())) {
            if (rule instanceof RowRule.Tenant owner) {
                result = new TenantColumn(filters, owner, result).enforced();
            }
        }
        return result;
    }

    /** Returns what gives a new row of an insert the current tenant, where it has none, or null if there is no such rule. */
    public static @Nullable UnaryOperator<Map<Column, Node>> filler(RowRules rules, WriteNode insert) {
        RowConditions filters = new RowConditions(rules, insert);
        List<TenantColumn> columns = filters.applying(insert.mainTable()).stream()
                .filter(RowRule.Tenant.class::isInstance)
                .map(rule -> new TenantColumn(filters, (RowRule.Tenant) rule, insert))
                .toList();
        return columns.isEmpty()
                ? null
                : row -> {
                    Map<Column, Node> filled = new LinkedHashMap<>(row);
                    columns.forEach(column -> column.fill(filled));
                    return filled;
                };
    }

    private void fill(Map<Column, Node> row) {
        Column column = Stream.concat(row.keySet().stream(), write.mainTable().columns().stream())
                .filter(each -> rule.isNamedAs(each.name()))
                .findFirst()
                .orElseGet(() -> rule.column().of(write.mainTable()));
        row.compute(column, (key, given) -> given == null || isUnset(given) ? tenant : given);
    }

    private WriteNode enforced() {
        List<Column> columns = write.columns();
        boolean assigned = false;
        for (int i = 0; i < columns.size(); i++) {
            if (rule.isNamedAs(columns.get(i).name())) {
                assigned = true;
                requireOwnAt(i);
            }
        }
        if (write.kind() != StatementKind.INSERT) {
            return write;
        }
        WriteNode insert = assigned ? write : withTenant();
        Conflict conflict = insert.clauses().conflict();
        return conflict == null ? insert : insert.with(insert.clauses().with(keepingTenant(conflict)));
    }

    private void requireOwnAt(int index) {
        SelectNode query = write.clauses().rows();
        for (List<Node> row : write.rows()) {
            Node value = row.get(index);
            if (query != null && value.equals(WriteClauses.FROM_QUERY)) {
                int before = Collections.frequency(row.subList(0, index), WriteClauses.FROM_QUERY);
                value = ((Selection.Leaf) query.selection().parts().get(before)).node();
            }
            requireOwn(value);
        }
    }

    /** Only a single row comes here without one, since the rows of a longer insert are filled before they are split. */
    private WriteNode withTenant() {
        if (!write.clauses().moreRows().isEmpty() || write.clauses().query() != null) {
            throw new IllegalStateException("The rows of an insert into " + write.mainTable() + " have no tenant");
        }
        return write.withAssignments(Lists.append(
                write.assignments(), new WriteNode.Assignment(rule.column().of(write.mainTable()), tenant)));
    }

    /** The row that is updated has the tenant already, and MySQL's order of assignments needs it left alone. */
    private Conflict keepingTenant(Conflict conflict) {
        List<WriteNode.Assignment> others = new ArrayList<>();
        for (WriteNode.Assignment set : conflict.assignments()) {
            if (rule.isNamedAs(set.column().name())) {
                requireOwn(set.value());
            } else {
                others.add(set);
            }
        }
        return others.isEmpty() ? conflict : conflict.setting(others);
    }

    private void requireOwn(Node value) {
        if (!isOwn(value)) {
            throw new TenantException(
                    "Query \"" + write.name() + "\" sets " + rule.column().of(write.mainTable())
                            + " to what may not be the current tenant."
                            + " Leave the column out, or call withoutRowFilter(..) on the statement.",
                    false);
        }
    }

    private boolean isOwn(Node node) {
        if (node instanceof Value value) {
            return Keys.comparable(value.stored()).equals(Keys.comparable(tenant.stored()));
        }
        if (node instanceof VariableRef variable) {
            return write.extras().variables().stream()
                    .filter(binding -> binding.variable().equals(variable))
                    .reduce((earlier, later) -> later)
                    .filter(binding -> isOwn(binding.value()))
                    .isPresent();
        }
        if (node instanceof PerRow choice) {
            return isOwn(choice.otherwise())
                    && IntStream.range(0, choice.pairs().size() / 2)
                            .allMatch(i -> isOwn(choice.pairs().get(2 * i + 1)));
        }
        if (node instanceof Column column) {
            // In the query of an insert, the same table may have been read with no filter or by an outer join.
            return rule.isNamedAs(column.name())
                    && column.table().equals(write.mainTable())
                    && (write.kind() == StatementKind.UPDATE || write.clauses().query() == null);
        }
        return node instanceof Excluded excluded && rule.isNamedAs(excluded.column());
    }

    private static boolean isUnset(Node node) {
        return node instanceof Value value && value.stored() == null;
    }
}
