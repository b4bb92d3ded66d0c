package dev.rowloom.internal.tree;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the row filters demand of one execution. Each tenant is asked for once, and is a slot like any other value. */
public final class RowConditions {

    private final RowRules rules;
    private final List<RowRule> exempt;
    private final IdentityHashMap<Object, @Nullable Object> tenants = new IdentityHashMap<>(2);
    private final IdentityHashMap<RowRule, Node> conditions = new IdentityHashMap<>(4);

    public RowConditions(RowRules rules, StatementNode statement) {
        this.rules = rules;
        this.exempt = statement.extras().exemption().rules();
    }

    /** Adds to a shape the condition for each of its tables that has one. */
    public void addTo(Shape shape) {
        for (TableRef table : List.copyOf(shape.tables())) {
            for (RowRule rule : applying(table)) {
                if (!conditions.containsKey(rule)) {
                    Node condition = rule instanceof RowRule.Where where
                            ? where.condition().get()
                            : test((RowRule.Tenant) rule);
                    conditions.put(rule, condition);
                    condition.describe(shape);
                }
            }
        }
    }

    public RowRules rules() {
        return rules;
    }

    /** Returns a rule's condition on its own table. That of a missing tenant is skipped. */
    public Node of(RowRule rule) {
        return Objects.requireNonNull(conditions.get(rule));
    }

    List<RowRule> applying(TableRef table) {
        List<RowRule> all = rules.of(table);
        return exempt.isEmpty()
                ? all
                : all.stream().filter(rule -> !exempt.contains(rule)).toList();
    }

    @Nullable
    Value tenantOf(RowRule.Tenant rule) {
        Object tenant = tenants.computeIfAbsent(
                rule.current(), supplier -> rule.current().get());
        Value value = tenant == null ? null : Values.of(tenant, rule.column().type());
        // Engines cut trailing spaces that do not fit, which would store another tenant.
        return value != null && value.stored() instanceof String text && (text.isEmpty() || text.endsWith(" "))
                ? null
                : value;
    }

    private Node test(RowRule.Tenant rule) {
        Column column = rule.column();
        Value tenant = tenantOf(rule);
        if (tenant == null) {
            return Skipped.CONDITION;
        }
        Node equal = Operation.test(Operator.EQ, column, tenant);
        // The plain comparison stays, for the index.
        return column.type().kind() == Kind.STRING && column.type().labels() == null
                ? Operation.and(equal, Operation.test(Operator.SAME_TEXT, column, tenant))
                : equal;
    }
}
