package dev.rowloom.internal.plan.emulate;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.JoinChain;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.ReplaceColumns;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Window;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * Replaces a lateral join by joins to the tables of its query. For a limit, the rows so far move into a derived table
 * that numbers each outer row's matches, so the query may use any of the outer tables in any way.
 *
 * <pre>a join lateral (select .. from b where b.a = a.id order by x limit 3) d
 * ->  (select .., row_number() over (partition by a.id order by x) as n from a join b on b.a = a.id) stage where n &lt;= 3</pre>
 */
final class EmulateLateral extends RepeatingRewriter {

    private final Engine engine;
    private final SchemaFacts facts;
    private final LateralBodies bodies;
    private final DerivedTables derived;

    EmulateLateral(Engine engine, SchemaFacts facts, DerivedTables derived) {
        this.engine = engine;
        this.facts = facts;
        this.bodies = new LateralBodies(engine);
        this.derived = derived;
    }

    /** From the outside in, so that a lateral join inside another is no longer correlated when its turn comes. */
    @Override
    public SelectNode select(SelectNode select) {
        List<JoinNode> joins = select.rows().joins();
        for (int i = 0; i < joins.size(); i++) {
            SourceNode source = joins.get(i).source();
            if (source.lateral()) {
                SelectNode query = Objects.requireNonNull(source.query());
                JoinNode plain = joins.get(i).withSource(source.withLateral(false));
                return select(
                        Trees.isCorrelated(query)
                                ? new Emulation(
                                                select,
                                                i,
                                                bodies.plain(query, joins.get(0).source()))
                                        .result()
                                : select.withRows(select.rows().withJoins(Lists.replace(joins, i, plain))));
            }
        }
        return super.select(select);
    }

    private final class Emulation {
        private final JoinNode join;
        private final SelectNode body;
        private final boolean left;
        private final SelectNode rest;
        private final Stages stages;
        /** Tests that a row holds one of the body's. */
        private Node matched = Skipped.CONDITION;

        private Node number = Skipped.CONDITION;

        Emulation(SelectNode select, int index, SelectNode body) {
            List<JoinNode> joins = select.rows().joins();
            this.join = joins.get(index);
            this.body = body;
            this.left = join.type() == JoinNode.Type.LEFT;
            Rows earlier = Rows.of(joins.subList(0, index), Skipped.CONDITION);
            Rows later = select.rows().withJoins(joins.subList(index + 1, joins.size()));
            // Filtered first, so that only the children of the parents that stay are numbered.
            Map<Boolean, List<Node>> early = Operation.conjuncts(later.where()).stream()
                    .collect(Collectors.partitioningBy(test -> !later.hasRightOrFullJoin()
                            && !Trees.freeTables(test).isEmpty()
                            && earlier.tables().containsAll(Trees.freeTables(test))));
            this.stages = new Stages(earlier.andWhere(Operation.allOf(early.getOrDefault(true, List.of()))));
            this.rest = select.withRows(later.withWhere(Operation.allOf(early.getOrDefault(false, List.of()))));
        }

        SelectNode result() {
            joinBody();
            List<Node> values = Lists.map(body.flat().nodes(), this::value);
            // A column can be read where it is. Anything else is computed once, in a stage of its own.
            boolean marked = join.source().marked();
            boolean computes = (marked && !left) || body.flat().nodes().stream().anyMatch(node -> !isReadInPlace(node));
            List<Node> columns = computes ? Lists.map(values, stages::compute) : values;
            Node marker = computes && marked ? stages.compute(value(Literal.ONE)) : value(Literal.ONE);
            if (computes || (stages.isFiltered() && rest.rows().hasRightOrFullJoin())) {
                stages.seal();
            }
            return stages.finish(
                    rest.rewrite(reading(columns, marker)),
                    derived,
                    "a subquery that has a lateral join or a limited relation");
        }

        private void joinBody() {
            OrderAndLimit paging = body.ordering();
            Node on = join.on().equals(Operation.TRUE)
                    ? Skipped.CONDITION
                    : reading(body.flat().nodes(), Literal.ONE).node(join.on());
            boolean numbered =
                    paging.isPaged() || body.flat().nodes().stream().anyMatch(node -> node instanceof Window);
            Rows rows = numbered ? body.rows() : body.rows().andWhere(on);
            Node limit = paging.limit();
            Node anyWanted =
                    limit instanceof Slot ? Operation.test(Operator.GT, limit, Literal.of(0)) : Skipped.CONDITION;
            JoinChain chain = left ? JoinChain.left(rows, anyWanted, facts) : JoinChain.inner(rows);
            List<Node> parent = numbered || !chain.exact() ? stages.key() : List.of();
            Node afterLimit = numbered ? on : Skipped.CONDITION;
            if (left && (!chain.exact() || paging.offset() != null || afterLimit != Skipped.CONDITION)) {
                joinWithSpareRow(rows, parent, afterLimit);
                return;
            }
            chain.joins().forEach(stages::join);
            stages.filter(chain.rest());
            matched = left ? chain.matched() : Skipped.CONDITION;
            if (numbered) {
                Node within = Operation.and(numberRows(parent, List.of()), afterLimit);
                // A parent with no match has one row, of nulls.
                stages.filter(
                        left && within != Skipped.CONDITION
                                ? Operation.or(within, Operation.test(Operator.EQ, number, Literal.ONE))
                                : within);
            }
        }

        /** Where all of a parent's rows may be filtered out, it gets one more, of nulls, which stays if no other does. */
        private void joinWithSpareRow(Rows rows, List<Node> parent, Node afterLimit) {
            SourceNode twice = DerivedTables.numbers(engine, "spare", 2);
            Column copy = twice.table().primaryKey().get(0);
            stages.join(JoinNode.of(JoinNode.Type.LEFT, twice, Skipped.CONDITION));
            JoinChain chain = JoinChain.left(rows, Operation.test(Operator.EQ, copy, Literal.ONE), facts);
            chain.joins().forEach(stages::join);
            Node unmatched =
                    Operation.of(Operator.NULL_RANK, ValueType.INT, Operation.when(chain.matched(), Literal.ONE));
            Node within = numberRows(parent, List.of(new SortItem(unmatched, SortItem.Direction.UNSTATED)));
            Node kept = Operation.when(Operation.allOf(List.of(chain.matched(), within, afterLimit)), Literal.ONE);
            Node isSpare = Operation.test(Operator.EQ, copy, Literal.of(0));
            stages.filter(Operation.or(Operation.test(Operator.IS_NOT_NULL, kept), isSpare));
            Node anyKept =
                    stages.compute(new Window(Operation.of(Operator.MAX, ValueType.INT, kept), parent, List.of()));
            matched = Operation.test(Operator.IS_NOT_NULL, stages.compute(kept));
            stages.seal();
            stages.filter(Operation.or(matched, Operation.test(Operator.IS_NULL, anyKept)));
        }

        /** Numbers each parent's rows, and returns the test for those within the limit and the offset. */
        private Node numberRows(List<Node> parent, List<SortItem> leading) {
            OrderAndLimit paging = body.ordering();
            List<SortItem> sorts =
                    paging.isPaged() ? Lists.map(paging.sorts(), sort -> sort.withKey(sort.key(), false)) : List.of();
            number = stages.compute(Window.rowNumber(parent, Lists.concat(leading, sorts)));
            stages.seal();
            return Trees.isWithin(number, paging);
        }

        private Node value(Node output) {
            return isOwnColumn(output) ? output : Operation.when(matched, output instanceof Window ? number : output);
        }

        private boolean isReadInPlace(Node output) {
            return isOwnColumn(output) || (left && (output instanceof Literal || output instanceof Window));
        }

        private boolean isOwnColumn(Node output) {
            return output instanceof Column column && body.rows().declares(column.table());
        }

        private Rewriter reading(List<Node> columns, Node marker) {
            return new ReplaceColumns(
                    List.of(join.table()),
                    column -> column.position() == Column.STORED ? marker : columns.get(column.position()));
        }
    }
}
