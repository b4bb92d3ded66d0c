package dev.rowloom.internal.tree;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.type.ValueType;
import java.util.List;

/** Conditions on the rows of a relation. */
public final class RelationTests {

    private RelationTests() {}

    /** Tests that a table's row is one of those that an ordered and limited query of the same table gives. */
    public static Node among(TableRef table, SelectNode paged) {
        Selection row = new Selection.Leaf(new TableMention(paged.mainTable()));
        List<Node> operands = List.of(new TableMention(table), Subquery.rows(paged.withSelection(row)));
        return new Operation(Operator.AMONG, Lists.concat(operands, table.primaryKey()), ValueType.BOOLEAN);
    }

    /** Tests that a row passes the condition, and is skipped if that is. */
    public static Node some(Rows rows, Node condition) {
        return someIf(List.of(), rows, condition);
    }

    /** Is {@link #some} for rows that count only where the outer row passes some tests, which are never null. */
    public static Node someIf(List<Node> tests, Rows rows, Node condition) {
        // An aggregate of the outer query cannot stand in the subquery.
        boolean outside = tests.stream().anyMatch(Nodes::containsAggregate);
        Node query = Subquery.rows(new SelectNode(
                outside ? rows : rows.andWhere(Operation.allOf(tests)), new Selection.Leaf(condition, null)));
        return new Operation(
                Operator.SOME, Lists.concat(List.of(query), outside ? tests : List.of()), ValueType.BOOLEAN);
    }

    /** Tests that no row fails the condition or gives null for it, and is skipped if that is. */
    public static Node every(Rows rows, Node condition) {
        return none(rows, Operation.test(Operator.NOT_TRUE, condition));
    }

    /** Tests that no row passes the condition, and is skipped if that is. */
    public static Node none(Rows rows, Node condition) {
        return Operation.test(Operator.NOT, some(rows, condition));
    }

    public static Node exists(Rows rows) {
        return Operation.test(Operator.EXISTS, Subquery.rows(new SelectNode(rows, Selection.one())));
    }

    /** Returns the subquery of an {@link Operator#AMONG} or an {@link Operator#LINKED}. */
    public static SelectNode queryOf(Operation test) {
        return ((Subquery) test.operands().get(1)).query();
    }
}
