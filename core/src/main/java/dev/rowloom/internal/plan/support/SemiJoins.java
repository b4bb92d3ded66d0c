package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.RowRule;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.type.Kind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Writes an {@code exists} as an {@code in}, from whose rows an engine can start. That is the same test only where false and
 * null are alike, as among the conditions of {@code where}.
 *
 * <pre>exists (select 1 from b where b.a = a.id and b.x = ?)  ->  a.id in (select b.a from b where b.x = ?)</pre>
 */
public final class SemiJoins {

    private static final Set<Operator> BY_VALUES =
            EnumSet.of(Operator.EQ, Operator.IN_LIST, Operator.IN_ROWS, Operator.IN_QUERY);
    private static final Set<Operator> BY_RANGE =
            EnumSet.of(Operator.LT, Operator.LE, Operator.GT, Operator.GE, Operator.BETWEEN);

    private final PlanContext context;
    private final Indexes indexes;

    public SemiJoins(PlanContext context) {
        this.context = context;
        this.indexes = new Indexes(context.facts());
    }

    /**
     * Returns the condition of some rows, with an {@code in} for each {@code exists} that is better run once.
     *
     * @param all whether all the rows are wanted. If not, a test of each may soon have found enough
     */
    public Node whereOf(Rows rows, boolean all) {
        if (Operation.conjuncts(rows.where()).stream().noneMatch(SemiJoins::isExists) || isNarrow(rows, false)) {
            return rows.where();
        }
        return Operation.allOf(Lists.map(
                Operation.conjuncts(rows.where()), test -> isExists(test) ? asIn((Operation) test, rows, all) : test));
    }

    public static boolean isExists(Node test) {
        return Nodes.applies(test, Operator.EXISTS);
    }

    public static SelectNode queryOf(Node exists) {
        return ((Subquery) ((Operation) exists).operands().get(0)).query();
    }

    private Node asIn(Operation exists, Rows outer, boolean all) {
        SelectNode query = queryOf(exists);
        if (!Trees.isPlainRows(query) || !query.flat().nodes().stream().allMatch(Literal.class::isInstance)) {
            return exists;
        }
        List<Node> subjects = new ArrayList<>();
        List<Node> selected = new ArrayList<>();
        List<Node> rest = new ArrayList<>();
        for (Node test : Operation.conjuncts(query.rows().where())) {
            if (Decorrelation.ownSide(test, query.rows()) instanceof Column own
                    && Trees.equatedWith(test, own) instanceof Column other
                    && outer.declares(other.table())
                    && canLead(other, own, (Operation) test)) {
                subjects.add(other);
                selected.add(own);
            } else {
                rest.add(test);
            }
        }
        Rows rows = query.rows().withWhere(Operation.allOf(rest));
        if (selected.isEmpty() || Trees.isCorrelated(DerivedTables.query(rows, selected))) {
            return exists;
        }
        rows = rows.withWhere(whereOf(rows, all));
        boolean engineChooses = !context.engine().has(Trait.NO_SEMI_JOINS);
        return engineChooses || (isNarrow(rows, all) && subjects.stream().anyMatch(key -> indexes.has((Column) key)))
                ? Operation.test(
                        Operator.IN_QUERY, Operation.row(subjects), Subquery.rows(DerivedTables.query(rows, selected)))
                : exists;
    }

    /** Tells whether an equality means the same with the outer column on its left. */
    private boolean canLead(Column outer, Column own, Operation equality) {
        return !context.engine().has(Trait.COMPARES_BY_LEFT_COLUMN)
                || outer.type().kind() != Kind.STRING
                || equality.operands().get(0).equals(outer)
                || Stream.of(outer, own)
                        .map(context.facts()::of)
                        .allMatch(stored ->
                                stored != null && stored.spelling().collation().equals("binary"));
    }

    /**
     * Tells whether an index finds what are likely to be few of the rows.
     *
     * @param loosely whether a range counts too, and one of a few values, such as a status
     */
    public boolean isNarrow(Rows rows, boolean loosely) {
        return Stream.concat(
                        Stream.of(rows.where()),
                        rows.joins().stream()
                                .filter(join -> join.type() == JoinNode.Type.INNER)
                                .map(JoinNode::on))
                .flatMap(condition -> Operation.conjuncts(condition).stream())
                .anyMatch(test -> narrows(test, rows, loosely));
    }

    private boolean narrows(Node node, Rows rows, boolean loosely) {
        if (!(node instanceof Operation test)) {
            return false;
        }
        if (test.operator() == Operator.OR) {
            return test.operands().stream()
                    .allMatch(branch -> Operation.conjuncts(branch).stream()
                            .anyMatch(part -> narrows(part, rows.andWhere(branch), loosely)));
        }
        if (!BY_VALUES.contains(test.operator()) && !(loosely && BY_RANGE.contains(test.operator()))) {
            return false;
        }
        List<Node> varying = test.operands().stream()
                .filter(operand -> !Indexes.isSameInAllRows(operand, rows))
                .toList();
        return varying.size() == 1
                && (varying.get(0) instanceof Operation row && row.operator() == Operator.ROW
                                ? row.operands()
                                : varying)
                        .stream()
                                .anyMatch(subject -> subject instanceof Column column
                                        && !isTenant(column)
                                        && (loosely
                                                || (column.type().labels() == null
                                                        && column.type().kind() != Kind.BOOLEAN))
                                        && (varying.get(0) instanceof Column
                                                ? indexes.prefixBefore(List.of(column), rows) != null
                                                : indexes.has(column)));
    }

    private boolean isTenant(Column column) {
        return context.filters().rulesOf(column.table()).stream()
                .anyMatch(rule -> rule instanceof RowRule.Tenant tenant && tenant.isNamedAs(column.name()));
    }
}
