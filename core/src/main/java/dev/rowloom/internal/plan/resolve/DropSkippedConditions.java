package dev.rowloom.internal.plan.resolve;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.FunctionOrder;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Over;
import dev.rowloom.internal.tree.RelationTests;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SelectedField;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TemplateCall;
import dev.rowloom.internal.tree.WriteClauses;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.List;

/**
 * Takes skipped conditions out of AND, OR and NOT. Refuses one that is used as a value, and a write that has none left.
 *
 * <pre>where a = ? and (skipped)  ->  where a = ?</pre>
 */
final class DropSkippedConditions extends Rewriter {

    private final boolean allowEmptyString;

    DropSkippedConditions(boolean allowEmptyString) {
        this.allowEmptyString = allowEmptyString;
    }

    @Override
    public Node node(Node node) {
        if (node instanceof Operation test && test.operator() == Operator.SOME) {
            List<Node> operands = test.operands();
            Node some = some(((Subquery) operands.get(0)).query());
            return some == Skipped.CONDITION
                    ? some
                    : Operation.allOf(Lists.append(nodes(operands.subList(1, operands.size())), some));
        }
        Node rewritten = super.node(node);
        if (rewritten instanceof Marked marked && marked.inner() == Skipped.CONDITION) {
            return Skipped.CONDITION;
        }
        if (rewritten instanceof TemplateCall call) {
            requireValues(call.parts(), "a part of a fragment");
        }
        if (rewritten instanceof Over over) {
            requireValues(over.inputs(), "a part of a window function");
        }
        if (rewritten instanceof FunctionOrder order) {
            requireValues(Lists.map(order.sorts(), SortItem::key), "a sort key");
        }
        return rewritten instanceof Operation operation ? simplify(operation) : rewritten;
    }

    private Node some(SelectNode query) {
        Node condition = node(((Selection.Leaf) query.selection()).node());
        return condition == Skipped.CONDITION
                ? condition
                : RelationTests.exists(
                        select(query.withSelection(Selection.one())).rows().andWhere(condition));
    }

    private Node simplify(Operation operation) {
        List<Node> operands = operation.operands();
        return switch (operation.operator()) {
            case AND, OR -> Operation.chain(operation.operator(), operation.type(), operands);
            case NOT -> operands.get(0) == Skipped.CONDITION ? Skipped.CONDITION : operation;
            case NOT_TRUE ->
                operands.get(0) == Skipped.CONDITION
                        ? Skipped.CONDITION
                        : Operation.test(Operator.IS_NULL, Operation.when(operands.get(0), Literal.ONE));
            case FILTERED ->
                operands.get(0) == Skipped.CONDITION || operands.get(1) == Skipped.CONDITION
                        ? operands.get(1)
                        : operation;
            case IF_EMPTY_ALLOWED -> allowEmptyString ? operands.get(0) : Skipped.CONDITION;
            case UNLESS_SKIPPED -> operands.get(operands.get(0) == Skipped.CONDITION ? 1 : 0);
            // An aggregate stays, since it is what makes its query give one row.
            case IN_NOTHING ->
                Nodes.containsAggregate(operands.get(0))
                        ? Operation.and(Operation.test(Operator.IS_NULL, operands.get(0)), Operation.FALSE)
                        : Operation.FALSE;
            default -> {
                requireValues(operands, "an operand");
                yield operation;
            }
        };
    }

    @Override
    public SelectNode select(SelectNode select) {
        SelectNode rewritten = super.select(select);
        for (SelectedField field : SelectedField.of(rewritten.selection())) {
            requireValues(List.of(field.node()), "the field \"" + field.name() + "\"");
        }
        requireValues(rewritten.rows().groupBy(), "a group key");
        requireValues(Lists.map(rewritten.ordering().sorts(), SortItem::key), "a sort key");
        return rewritten;
    }

    @Override
    public WriteNode write(WriteNode write) {
        WriteNode rewritten = super.write(write);
        rewritten.valueSets().forEach(row -> requireValues(row, "the value of a column"));
        WriteClauses clauses = rewritten.clauses();

        if (nodes(clauses.required()).contains(Skipped.CONDITION)) {
            throw new QueryDefinitionException(
                    "One of its conditions was skipped as a whole, so it would touch more rows of " + write.mainTable()
                            + ". Give it a value with trueWhenNoValue() or falseWhenNoValue().");
        }
        if (rewritten.kind() != StatementKind.INSERT
                && clauses.query() == null
                && rewritten.where() == Skipped.CONDITION
                && !write.allowsNoWhere()) {
            throw new QueryDefinitionException(
                    "It has no condition, or all its conditions were skipped, so it would touch every row of "
                            + write.mainTable() + ". Add a condition, or call allowingNoWhere().");
        }
        return rewritten;
    }

    private static void requireValues(List<Node> nodes, String use) {
        if (nodes.contains(Skipped.CONDITION)) {
            throw new QueryDefinitionException("A skipped condition has no value, so it cannot be " + use
                    + ". Give it one with trueWhenNoValue() or falseWhenNoValue().");
        }
    }
}
