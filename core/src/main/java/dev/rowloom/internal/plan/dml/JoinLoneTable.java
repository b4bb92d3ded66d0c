package dev.rowloom.internal.plan.dml;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.PlanContext;
import dev.rowloom.internal.plan.support.RawClauses;
import dev.rowloom.internal.plan.support.SemiJoins;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Gives a write a second table, of one row, where the engine makes a join of an {@code in} only in a write of several.
 *
 * <pre>delete from o where o.c in (..)  ->  delete from o using o cross join (select 1) one where o.c in (..)</pre>
 */
final class JoinLoneTable extends Rewriter {

    private final PlanContext context;
    private final SemiJoins semiJoins;

    JoinLoneTable(PlanContext context) {
        this.context = context;
        this.semiJoins = new SemiJoins(context);
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        if (!(statement instanceof WriteNode write) || write.joins().size() > 1) {
            return statement;
        }
        Map<Boolean, List<Node>> tests = Operation.conjuncts(write.where()).stream()
                .collect(Collectors.partitioningBy(test -> Nodes.applies(test, Operator.IN_QUERY)));
        Rows byOwnColumns = Rows.of(write.joins(), Operation.allOf(tests.getOrDefault(false, List.of())));
        // Raw SQL can be an order or a limit, which a write of several tables cannot have. Nor can it return rows.
        if (tests.getOrDefault(true, List.of()).isEmpty()
                || write.clauses().returning() != null
                || write.extras().hooks().stream().anyMatch(RawClauses::isOne)
                || write.joins().get(0).source().customization() != null
                || context.facts().of(write.mainTable()) == null
                || UniqueKeys.isAtMostOne(byOwnColumns)
                || semiJoins.isNarrow(byOwnColumns, false)) {
            return statement;
        }
        boolean keyed = !write.mainTable().primaryKey().isEmpty();
        if (write.kind() == StatementKind.UPDATE
                && (readsWrittenTable(write) || !PlaceWriteJoins.takesAnyOrder(write))) {
            return keyed ? DecidedWrites.update(write, context.derived()) : write;
        }
        if (readsWrittenTable(write)) {
            return keyed ? withOneRow(DecidedWrites.delete(write, context.derived())) : write;
        }
        return withOneRow(write);
    }

    private WriteNode withOneRow(WriteNode write) {
        return DecidedWrites.withOneRow(write, context.engine());
    }

    private static boolean readsWrittenTable(WriteNode write) {
        return DecidedWrites.reads(
                DecidedWrites.sourcesOf(Lists.append(write.rows().get(0), write.where())), write);
    }
}
