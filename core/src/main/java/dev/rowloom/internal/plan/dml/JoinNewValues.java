package dev.rowloom.internal.plan.dml;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.PerRow;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.ValueRows;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Joins the new values of many rows, in place of a {@code case} through which each row would pass all the others.
 *
 * <pre>set a = case when id = ? then ? when .. end  ->  set a = v.column2 from (values (?, ?), ..) v where id = v.column1</pre>
 */
final class JoinNewValues extends Rewriter {

    private static final int FEWEST_ROWS = 16;

    @Override
    public StatementNode statement(StatementNode statement) {
        if (!(statement instanceof WriteNode update)
                || update.joins().size() > 1
                || update.assignments().isEmpty()
                || !update.assignments().stream().allMatch(JoinNewValues::isOfValues)) {
            return statement;
        }
        List<List<Node>> choices = Lists.map(update.assignments(), set -> ((PerRow) set.value()).pairs());
        List<Node> tests = every(choices.get(0), 0);
        List<Node> key = sides(tests.get(0), 0);
        if (tests.size() < FEWEST_ROWS
                || !choices.stream().allMatch(pairs -> every(pairs, 0).equals(tests))
                || !tests.stream().allMatch(test -> isKeyTest(test, key))) {
            return statement;
        }
        List<Node> columns = Lists.concat(key, update.columns());
        // A first row of nulls gives the others the types of the columns.
        List<List<Node>> rows = new ArrayList<>(List.of(Lists.map(columns, column -> nullOf((Column) column))));
        for (int row = 0; row < tests.size(); row++) {
            int place = 2 * row + 1;
            rows.add(Lists.concat(sides(tests.get(row), 1), Lists.map(choices, pairs -> pairs.get(place))));
        }
        TableRef table = DerivedTables.newTable("new_values");
        List<Column> given = IntStream.range(0, columns.size())
                .mapToObj(i -> ValueRows.column(table, i, columns.get(i).type()))
                .toList();
        JoinNode join = new JoinNode(
                JoinNode.Type.CROSS, SourceNode.of(table).withCustomization(new ValueRows(rows)), Skipped.CONDITION);
        return update.withJoins(Lists.append(update.joins(), join))
                .withAssignments(WriteNode.Assignment.of(
                        Keys.assigned(update.columns(), given.subList(key.size(), given.size()))))
                .andWhere(Keys.equal(key, given));
    }

    /** The types of documents and arrays do not mix by themselves. */
    private static boolean isOfValues(WriteNode.Assignment set) {
        return set.value() instanceof PerRow choice
                && choice.otherwise().equals(set.column())
                && set.column().type().kind().isScalar()
                && every(choice.pairs(), 1).stream().allMatch(Slot.class::isInstance);
    }

    private static boolean isKeyTest(Node test, List<Node> key) {
        return !key.isEmpty()
                && sides(test, 0).equals(key)
                && key.stream()
                        .allMatch(column ->
                                column instanceof Column && column.type().kind() != Kind.DECIMAL)
                && sides(test, 1).stream().allMatch(Slot.class::isInstance);
    }

    /** Returns one side of each equality of a test, or nothing if it has any other part. */
    private static List<Node> sides(Node test, int side) {
        List<Node> parts = Operation.conjuncts(test);
        return parts.stream().allMatch(part -> Nodes.applies(part, Operator.EQ))
                ? Lists.map(parts, part -> ((Operation) part).operands().get(side))
                : List.of();
    }

    private static List<Node> every(List<Node> pairs, int first) {
        return IntStream.range(0, pairs.size() / 2)
                .mapToObj(i -> pairs.get(2 * i + first))
                .toList();
    }

    private static Node nullOf(Column column) {
        TableRef table = column.table().plain().renamed("types").copy();
        return Subquery.value(DerivedTables.query(
                Rows.from(SourceNode.of(table)).andWhere(Operation.FALSE), List.of(column.of(table))));
    }
}
