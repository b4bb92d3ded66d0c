package dev.rowloom.internal.plan.optimize;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Copies;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.plan.support.SemiJoins;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.WriteNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lets an update or a delete start from the row that its condition names through a relation. As a subquery for a value, that
 * path is followed from every row of the table, and on MySQL each of them stays locked.
 *
 * <pre>where (select email from c where c.id = o.c) = ?  ->  where exists (select 1 from c where c.id = o.c and c.email = ?)</pre>
 */
final class PathsInWrites extends Rewriter {

    private final SemiJoins semiJoins;

    PathsInWrites(PlanContext context) {
        this.semiJoins = new SemiJoins(context);
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        if (!(statement instanceof WriteNode write) || write.where() == Skipped.CONDITION) {
            return statement;
        }
        List<Node> tests = new ArrayList<>(Operation.conjuncts(write.where()));
        Rows written = Rows.of(write.joins(), write.where());
        if (tests.stream().allMatch(test -> neededPath(test) == null)
                || UniqueKeys.isAtMostOne(written)
                || semiJoins.isNarrow(written, false)) {
            return statement;
        }
        for (int i = 0; i < tests.size(); i++) {
            SelectNode path = neededPath(tests.get(i));
            if (path != null && isOnlyOf(path, tests.get(i))) {
                List<Node> inside = tests.stream()
                        .filter(test -> rejects(test, path) && isOnlyOf(path, test))
                        .toList();
                tests.removeAll(inside);
                tests.add(i, DerivedTables.exists(joined(Rows.of(List.of(), Operation.allOf(inside)), path)));
            }
        }
        return write.withWhere(Operation.allOf(tests));
    }

    /** Joins a path, and then those by which it is reached. */
    private static Rows joined(Rows rows, SelectNode path) {
        SelectNode copy = Copies.of(path);
        List<JoinNode> own = copy.rows().joins();
        Node where =
                Operation.and(copy.rows().where(), replaced(rows.where(), path, column -> column.of(copy.mainTable())));
        Rows all = Rows.of(
                Lists.concat(
                        rows.joins(),
                        rows.joins().isEmpty()
                                ? own
                                : Lists.replace(own, 0, own.get(0).withType(JoinNode.Type.CROSS))),
                where);
        return Operation.conjuncts(where).stream()
                .flatMap(test -> Stream.ofNullable(neededPath(test)))
                .filter(next -> Collections.disjoint(Trees.freeTables(Subquery.rows(next)), all.tables()))
                .findFirst()
                .map(next -> joined(all, next))
                .orElse(all);
    }

    /** Returns the query of a path without whose row a test cannot hold. */
    private static @Nullable SelectNode neededPath(Node test) {
        List<SelectNode> paths = new ArrayList<>();
        Nodes.contains(test, node -> isLookup(node) && paths.add(((Subquery) node).query()));
        return paths.stream().filter(path -> rejects(test, path)).findFirst().orElse(null);
    }

    private static boolean isLookup(Node node) {
        return node instanceof Subquery lookup
                && lookup.scalar()
                && lookup.query().mainTable().isToOne()
                && Trees.isPlainRows(lookup.query())
                && lookup.query().rows().joins().get(0).source().query() == null
                && lookup.query().flat().nodes().get(0) instanceof Column column
                && column.table().equals(lookup.query().mainTable());
    }

    private static boolean isLookupOf(SelectNode path, Node node) {
        return isLookup(node) && ((Subquery) node).query().rows().equals(path.rows());
    }

    private static boolean isOnlyOf(SelectNode path, Node test) {
        return Trees.freeTables(replaced(test, path, column -> Literal.NULL)).isEmpty();
    }

    private static Node replaced(Node condition, SelectNode path, Function<Column, Node> by) {
        return new Rewriter() {
            @Override
            public Node node(Node node) {
                return isLookupOf(path, node)
                        ? by.apply((Column)
                                ((Subquery) node).query().flat().nodes().get(0))
                        : super.node(node);
            }

            @Override
            public SelectNode select(SelectNode select) {
                return select;
            }
        }.node(condition);
    }

    /** Tells whether a test is false or null where a path has no row. */
    private static boolean rejects(Node node, SelectNode path) {
        if (!(node instanceof Operation test)) {
            return isNull(node, path);
        }
        return switch (test.operator()) {
            case AND -> test.operands().stream().anyMatch(part -> rejects(part, path));
            case OR -> test.operands().stream().allMatch(part -> rejects(part, path));
            case IS_NOT_NULL, BETWEEN, IN_QUERY -> isNull(test.operands().get(0), path);
            case IS ->
                isNull(test.operands().get(0), path)
                        && test.operands().get(1) instanceof Slot value
                        && !value.type().optional();
            default -> isNull(test, path);
        };
    }

    private static boolean isNull(Node node, SelectNode path) {
        return isLookupOf(path, node)
                || (node instanceof Operation operation
                        && operation.operator().nulls() == Operator.Nulls.STRICT
                        && operation.operands().stream().anyMatch(operand -> isNull(operand, path)));
    }
}
