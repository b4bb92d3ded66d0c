package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a correlated query, as joins of the query around it.
 *
 * @param matchColumn for left joins, a column that has a value if all the tables that the query needs have a row
 * @param rest the conditions that no join could take
 * @param exact whether the joins give just the query's rows, or one of nulls for none; otherwise they give more
 */
public record JoinChain(List<JoinNode> joins, @Nullable Column matchColumn, Node rest, boolean exact) {

    /** Returns joins that drop an outer row for which the query gives none. */
    public static JoinChain inner(Rows rows) {
        List<JoinNode> joins = new ArrayList<>();
        List<Node> waiting = new ArrayList<>(Operation.conjuncts(rows.where()));
        for (int i = 0; i < rows.joins().size(); i++) {
            JoinNode join = rows.joins().get(i);
            if (join.type().isLeft()) {
                joins.add(join.withType(JoinNode.Type.LEFT));
                continue;
            }
            List<TableRef> later = rows.tables().subList(i + 1, rows.joins().size());
            List<Node> ready = waiting.stream()
                    .filter(test -> Collections.disjoint(Trees.freeTables(test), later))
                    .toList();
            waiting.removeAll(ready);
            Node on = Operation.allOf(Lists.concat(Operation.conjuncts(join.on()), ready));
            joins.add(JoinNode.of(JoinNode.Type.INNER, join.source(), on));
        }
        return new JoinChain(joins, null, Operation.allOf(waiting), true);
    }

    /**
     * Returns joins that keep every outer row.
     *
     * @param gate the outer rows that the query is for
     */
    public static JoinChain left(Rows rows, Node gate, SchemaFacts facts) {
        JoinChain inner = inner(rows);
        List<JoinNode> joins = new ArrayList<>();
        Set<TableRef> gated = new HashSet<>();
        Node open = gate;
        Column matchColumn = null;
        int needed = 0;
        for (JoinNode original : inner.joins) {
            JoinNode join = original.withType(JoinNode.Type.LEFT);
            join = implies(join.on(), open, gated) ? join : join.withOn(Operation.and(open, join.on()));
            if (original.type() == JoinNode.Type.INNER) {
                List<Column> matchColumns =
                        Lists.concat(MatchColumns.keyOf(join.table(), facts), MatchColumns.of(join, facts));
                matchColumn = matchColumns.isEmpty() ? join.source().marker() : matchColumns.get(0);
                join = matchColumns.isEmpty() ? join.withSource(join.source().withMarker()) : join;
                open = Operation.test(Operator.IS_NOT_NULL, matchColumn);
                gated.clear();
                needed++;
            }
            gated.add(join.table());
            joins.add(join);
        }
        return new JoinChain(joins, matchColumn, inner.rest, needed == 1 && inner.rest == Skipped.CONDITION);
    }

    /** Tests that a row of the joins is a row of the query. */
    public Node matched() {
        return matchColumn == null ? rest : Operation.and(Operation.test(Operator.IS_NOT_NULL, matchColumn), rest);
    }

    /** An equality with a column already shows that its table has a row. */
    private static boolean implies(Node on, Node gate, Set<TableRef> gated) {
        Set<TableRef> tables = new HashSet<>(gated);
        if (gate instanceof Operation test && test.operator() == Operator.IS_NOT_NULL) {
            tables.addAll(Trees.freeTables(gate));
        }
        return Operation.conjuncts(on).stream()
                .anyMatch(test -> tables.stream().anyMatch(table -> KeyPairs.equated(test, table) != null));
    }
}
