package dev.rowloom.internal.plan.paging;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SequenceName;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets a row take one value from each sequence, as an output or as the value of a column. A second use would take
 * another value on some engines and the same on others, and in any other clause the plan decides how often it is taken.
 */
final class CheckSequences extends Rewriter {

    private final Engine engine;

    /** The query whose rows are the statement's own, until it is met. */
    private @Nullable SelectNode outermost;

    CheckSequences(Engine engine) {
        this.engine = engine;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        if (statement instanceof WriteNode write) {
            boolean upserts = write.clauses().conflict() != null;
            outermost = write.kind() == StatementKind.INSERT && !upserts
                    ? write.clauses().rows()
                    : null;
            if (upserts && write.rows().size() > 1) {
                write.valueSets().forEach(this::requireOwnRow);
            }
        } else {
            outermost = (SelectNode) statement;
        }
        return super.statement(statement);
    }

    private void requireOwnRow(List<Node> nodes) {
        if (engine.has(Trait.SEQUENCE_FOLLOWS_OUTER_ROW) && !uses(nodes).isEmpty()) {
            throw new UnsupportedFeatureException(engine.dialect()
                    + " would give several rows the same nextValue() in a subquery, beside groups or windows, in an update"
                    + " with a join, or in an upsert of several rows. Select the values first, and bind them.");
        }
    }

    @Override
    public SelectNode select(SelectNode select) {
        Rows rows = select.rows();
        requireNone(Lists.map(rows.joins(), JoinNode::on));
        requireNone(Lists.concat(rows.groupBy(), List.of(rows.where(), rows.having())));
        requireNone(Lists.map(select.ordering().sorts(), SortItem::key));
        requireOnce(select.flat().nodes());
        if (!select.equals(outermost) || Trees.isGrouped(select) || Trees.hasWindow(select)) {
            requireOwnRow(select.flat().nodes());
        }
        outermost = select.equals(outermost) ? null : outermost;
        return super.select(select);
    }

    @Override
    public WriteNode write(WriteNode write) {
        requireNone(List.of(write.where()));
        write.valueSets().forEach(CheckSequences::requireOnce);
        return super.write(write);
    }

    private static void requireNone(List<Node> nodes) {
        if (!uses(nodes).isEmpty()) {
            throw new QueryDefinitionException("nextValue() can only be selected or given to set(..), since engines"
                    + " differ on how often they evaluate a condition or a key. Select it first, and bind the result.");
        }
    }

    private static void requireOnce(List<Node> nodes) {
        List<Node> uses = uses(nodes);
        if (Set.copyOf(uses).size() < uses.size()) {
            throw SequenceName.usedTwice();
        }
    }

    private static List<Node> uses(List<Node> nodes) {
        List<Node> sequences = new ArrayList<>();
        new Rewriter() {
            @Override
            public Node node(Node node) {
                if (node instanceof Operation next && next.operator() == Operator.NEXT_VALUE) {
                    sequences.add(next.operands().get(0));
                }
                return super.node(node);
            }

            @Override
            public SelectNode select(SelectNode select) {
                return select;
            }
        }.nodes(nodes);
        return sequences;
    }
}
