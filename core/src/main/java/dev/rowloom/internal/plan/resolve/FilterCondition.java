package dev.rowloom.internal.plan.resolve;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.ReplaceTables;
import dev.rowloom.internal.plan.support.Scope;
import dev.rowloom.internal.plan.support.ScopedRewriter;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.RowRule;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The condition of one row filter, which can be put on any use of its table. */
final class FilterCondition {

    private final TableRef standIn;
    private final Node condition;

    /** Each use of one table gets the same, so that a repeated expression is still seen to be one. */
    private final Map<TableRef, Node> placed = new HashMap<>();

    /** @param earlierSteps what the statement has been through, and the condition has not */
    FilterCondition(RowRule rule, Node given, UnaryOperator<Node> earlierSteps) {
        Node simplified = earlierSteps.apply(given);
        if (simplified == Skipped.CONDITION) {
            throw rule instanceof RowRule.Tenant tenant
                    ? tenant.missing()
                    : new QueryDefinitionException(
                            "The condition of a row filter of " + rule.table()
                                    + " was skipped, and would show every row. Give it a value with trueWhenNoValue() or falseWhenNoValue().");
        }
        // As in a write, each path becomes a subquery, so the condition needs no join beside its table.
        WriteNode test = WriteNode.of(StatementKind.DELETE, rule.table()).withWhere(simplified);
        this.standIn = rule.table().copy();
        this.condition = new ScopedRewriter() {
            @Override
            public Node node(Node node) {
                if (node instanceof Column column && scope().find(column.table()) == null) {
                    return column.of(own(rule, column.table()));
                }
                return node instanceof TableMention mention && scope().find(mention.table()) == null
                        ? new TableMention(own(rule, mention.table()))
                        : super.node(node);
            }

            @Override
            protected Scope scopeOfDerivedTable() {
                return scope();
            }
        }.node(new JoinPaths(earlierSteps).write(test).where());
    }

    private TableRef own(RowRule rule, TableRef used) {
        if (!used.equals(rule.table())) {
            throw new QueryDefinitionException("A row filter of " + rule.table() + " uses " + used
                    + ", which is not in its scope. Reach that table by a relation or a subquery.");
        }
        return standIn;
    }

    Node on(TableRef table) {
        return placed.computeIfAbsent(table, this::copyFor);
    }

    /** The tables of its subqueries are copied, so that none can hide the one that is filtered. */
    private Node copyFor(TableRef table) {
        Map<TableRef, TableRef> copies = new HashMap<>(Map.of(standIn, table));
        return new ReplaceTables() {
            @Override
            protected TableRef replacementOf(TableRef used) {
                return used.identity().origin() == TableRef.Origin.STORED
                        ? copies.computeIfAbsent(used, key -> key.plain().copy())
                        : used;
            }

            @Override
            public SelectNode select(SelectNode original) {
                SelectNode select = super.select(original);
                return select.withRows(
                        select.rows().withJoins(Lists.map(select.rows().joins(), ApplyRowFilters::partial)));
            }
        }.node(condition);
    }
}
