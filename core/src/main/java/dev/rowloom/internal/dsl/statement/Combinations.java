package dev.rowloom.internal.dsl.statement;

import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.table.DerivedColumns;
import dev.rowloom.internal.dsl.table.DerivedTable;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Combination;
import dev.rowloom.internal.tree.Exemption;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SetOperator;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableInstanceId;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Value;
import dev.rowloom.internal.tree.VariableRef;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Builds set operations and recursive queries. Each is a query of one derived table, so all clauses apply to the whole. */
final class Combinations {

    private Combinations() {}

    static SelectNode of(SelectNode left, SetOperator operator, SelectNode right) {
        return around(TableRef.Origin.SUBQUERY, left, new Combination(operator, false, List.of()), right);
    }

    static <R> SelectNode recursive(SelectNode start, SetOperator operator, Function<Derived<R>, Select<R>> step) {
        SelectNode next =
                Unwrap.query(step.apply(new DerivedTable<>(fresh(TableRef.Origin.RECURSION, "found", start), start)));
        return around(TableRef.Origin.WITH, start, new Combination(operator, true, List.of()), next);
    }

    /** Lets a clause of a combined query name a field by the expression that its first arm selects. */
    static Node overFields(SelectNode query, Node node, boolean sortKey) {
        TableRef table = query.mainTable();
        if (!isCombined(table)) {
            return node;
        }
        return new Rewriter() {
            @Override
            public Node node(Node part) {
                // An operand that only equals a selected value, as in kind.eq("book"), is not that field.
                Column field = Marked.unwrap(part) instanceof Value && !(sortKey && part.equals(node))
                        ? DerivedColumns.findInstance(table, part)
                        : DerivedColumns.find(table, part);
                if (field != null) {
                    return field;
                }
                Node rewritten = super.node(part);
                return rewritten.equals(part) && part instanceof Operation test
                        ? withSubjectAsField(table, test)
                        : rewritten;
            }

            /** A subquery that has the first arm's table means its own. */
            @Override
            public SelectNode select(SelectNode select) {
                return Collections.disjoint(
                                select.rows().tables(), firstArm(table).rows().tables())
                        ? super.select(select)
                        : select;
            }
        }.node(node);
    }

    /** A test of nothing but values, as in {@code param("book").eq("film")}, can only mean the field of its first. */
    private static Node withSubjectAsField(TableRef table, Operation test) {
        boolean ofValues = test.operator().isPredicate()
                && !test.operands().isEmpty()
                && test.operands().get(0) instanceof Value
                && !Nodes.contains(
                        test,
                        part -> part instanceof Column || part instanceof Subquery || part instanceof VariableRef);
        Column field = ofValues ? DerivedColumns.find(table, test.operands().get(0)) : null;
        return field == null
                ? test
                : new Operation(test.operator(), Lists.replace(test.operands(), 0, field), test.type());
    }

    private static boolean isCombined(TableRef table) {
        SelectNode query = table.query();
        return query != null && query.extras().combination() != null;
    }

    private static SelectNode firstArm(TableRef table) {
        SelectNode query = Objects.requireNonNull(table.query());
        return query.extras().combination() != null || isCombined(query.mainTable())
                ? firstArm(query.mainTable())
                : query;
    }

    private static SelectNode around(
            TableRef.Origin origin, SelectNode left, Combination combination, SelectNode right) {
        TableRef first = fresh(TableRef.Origin.SUBQUERY, "arm", unwrapped(Unwrap.unlocked(left)));
        JoinNode second = new JoinNode(
                JoinNode.Type.CROSS,
                SourceNode.of(fresh(TableRef.Origin.SUBQUERY, "arm", unwrapped(right))),
                Skipped.CONDITION);
        Rows arms = Rows.of(List.of(JoinNode.from(SourceNode.of(first)), second), Skipped.CONDITION);
        SelectNode both = new SelectNode(
                arms,
                rowOf(first),
                !combination.operator().keepsRepeats(),
                OrderAndLimit.NONE,
                StatementClauses.NONE.combining(combination));
        TableRef main = left.mainTable();
        String name = isCombined(main)
                ? main.identity().name()
                : Names.unquoted(Names.lastPart(main.identity().name()))
                        + (combination.recursive() ? "_found" : "_combined");
        TableRef table = fresh(origin, name, both);
        StatementClauses own = left.extras();
        SelectNode whole = new SelectNode(Rows.from(SourceNode.of(table)), rowOf(table));
        return whole.withExtras(own.like(own.name())
                .exempt(Exemption.NONE)
                .withVariables(combination.recursive() ? own.variables() : List.of()));
    }

    /** Returns the set operation itself, if a query adds nothing to it. */
    private static SelectNode unwrapped(SelectNode query) {
        TableRef table = query.mainTable();
        boolean bare = isCombined(table)
                && table.identity().origin() == TableRef.Origin.SUBQUERY
                && query.rows().where() == Skipped.CONDITION
                && query.extras().exemption().equals(Exemption.NONE)
                && query.rows().groupBy().isEmpty()
                && query.rows().having() == Skipped.CONDITION
                && !query.distinct()
                && !query.ordering().isPaged()
                && query.extras().hooks().isEmpty()
                && query.extras().variables().isEmpty();
        return bare ? Objects.requireNonNull(table.query()) : query;
    }

    private static Selection rowOf(TableRef table) {
        return new Selection.DerivedRow(new TableMention(table));
    }

    private static TableRef fresh(TableRef.Origin origin, String name, SelectNode query) {
        return new TableRef(new TableRef.Identity(origin, null, name, null, null, new TableInstanceId()), null, query);
    }
}
