package dev.rowloom.internal.plan.finish;

import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.EngineBug;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.ReplaceColumns;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Combination;
import dev.rowloom.internal.tree.Combined;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SetOperator;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Window;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Turns each {@link Combination} from a query of two derived tables into the set operation that it stands for.
 *
 * <pre>select .. from (first) a, (second) b  ->  first union second</pre>
 */
final class CombineArms extends RepeatingRewriter {

    private final Engine engine;

    CombineArms(Engine engine) {
        this.engine = engine;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        StatementNode combined = super.statement(statement);
        for (SourceNode source : Trees.sources(combined)) {
            if (RecursiveArms.isSelf(source) && source.query() != null) {
                throw RecursiveArms.misplaced();
            }
        }
        return combined;
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = super.select(original);
        Combination combination = select.extras().combination();
        if (combination == null || !combination.followers().isEmpty()) {
            return select;
        }
        List<Combined> pairs = Lists.map(select.flat().nodes(), Combined.class::cast);
        List<JoinNode> joins = select.rows().joins();
        SetOperator operator = combination.operator();
        boolean loosen =
                engine.has(EngineBug.SET_OPERATIONS_LOSE_NULLS) && operator.withoutRepeats() != SetOperator.UNION;
        UnaryOperator<Node> column = node -> loosen ? Operation.when(Operation.TRUE, node) : node;
        SelectNode first =
                chained(joins.get(0).source(), Lists.map(pairs, pair -> column.apply(pair.left())), combination);
        SelectNode second = arm(joins.get(1).source(), Lists.map(pairs, pair -> column.apply(pair.right())));
        if (combination.recursive()) {
            RecursiveArms arms = new RecursiveArms(engine, first, second, operator);
            return combine(select, arms.start(), combination, arms.step());
        }
        if (!isEmulated(operator)) {
            return combine(select, first, combination, second);
        }
        // The n-th repeat of a row on one side meets the n-th on the other.
        SelectNode numbered = numbered(first);
        SelectNode distinct = combine(
                numbered, numbered, new Combination(operator.withoutRepeats(), false, List.of()), numbered(second));
        TableRef table = DerivedTables.newTable("numbered");
        return named(
                select,
                DerivedTables.query(
                        Rows.from(SourceNode.of(table).withRows(distinct, null)),
                        columnsOf(table, distinct).subList(0, pairs.size())));
    }

    private boolean isEmulated(SetOperator operator) {
        return operator.keepsRepeats()
                && operator != SetOperator.UNION_ALL
                && (engine.has(Trait.ONLY_UNION_KEEPS_REPEATS) || engine.has(EngineBug.SET_OPERATIONS_LOSE_REPEATS));
    }

    /** A first arm with the same operator goes on as one chain, since H2 takes ever longer to plan nested tables. */
    private SelectNode chained(SourceNode source, List<Node> wanted, Combination outer) {
        SelectNode query = Objects.requireNonNull(source.query());
        Combination inner = query.extras().combination();
        boolean same =
                inner != null && inner.operator() == outer.operator() && !inner.recursive() && !outer.recursive();
        return same && wanted.equals(columnsOf(source.table(), query)) ? query : arm(source, wanted);
    }

    /** Returns the arm itself if it can stand there with no brackets, which SQLite does not take. */
    private static SelectNode arm(SourceNode source, List<Node> wanted) {
        SelectNode query = Objects.requireNonNull(source.query());
        boolean bare = !query.ordering().isPaged()
                && query.extras().hooks().isEmpty()
                && query.extras().combination() == null
                // Around a computed key, an expression could pass for an ungrouped one.
                && (!Trees.isGrouped(query) || wanted.stream().noneMatch(node -> Nodes.applies(node, Operator.WHEN)))
                && (!query.distinct() || wanted.containsAll(columnsOf(source.table(), query)));
        if (!bare) {
            return DerivedTables.query(Rows.from(source), wanted);
        }
        Rewriter inside = new ReplaceColumns(
                List.of(source.table()), column -> query.flat().nodes().get(column.position()));
        return query.withOrdering(OrderAndLimit.NONE).selecting(inside.nodes(wanted));
    }

    private static SelectNode numbered(SelectNode arm) {
        TableRef table = DerivedTables.newTable("repeated");
        List<Node> columns = columnsOf(table, arm);
        return DerivedTables.query(
                Rows.from(SourceNode.of(table).withRows(arm, null)),
                Lists.append(columns, Window.rowNumber(columns, List.of())));
    }

    private static SelectNode combine(SelectNode model, SelectNode first, Combination combination, SelectNode next) {
        Combination earlier = first.extras().combination();
        List<SelectNode> followers = earlier == null ? List.of(next) : Lists.append(earlier.followers(), next);
        return named(model, first).withExtras(first.extras().combining(combination.followedBy(followers)));
    }

    /** Gives a query's outputs the names that the statement around it already uses. */
    private static SelectNode named(SelectNode model, SelectNode query) {
        Iterator<Node> nodes = query.flat().nodes().iterator();
        return query.withSelection(
                model.flat().with(Lists.map(model.flat().outputs(), output -> output.withNode(nodes.next()))));
    }

    private static List<Node> columnsOf(TableRef table, SelectNode query) {
        List<Output> outputs = query.flat().outputs();
        return IntStream.range(0, outputs.size())
                .<Node>mapToObj(i -> outputs.get(i).in(table, i))
                .toList();
    }
}
