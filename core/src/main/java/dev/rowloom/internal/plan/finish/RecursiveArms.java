package dev.rowloom.internal.plan.finish;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.EngineBug;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SetOperator;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** The two arms of a recursive query, held to the form that every engine takes, and given types that hold all rows. */
final class RecursiveArms {

    private final Engine engine;
    private final SelectNode start;
    private final SelectNode step;
    private final JoinNode self;

    RecursiveArms(Engine engine, SelectNode start, SelectNode step, SetOperator operator) {
        this.engine = engine;
        this.start = start;
        this.step = step;
        if (!operator.keepsRepeats() && engine.has(Trait.RECURSION_KEEPS_REPEATS)) {
            throw new UnsupportedFeatureException(engine.dialect()
                    + " cannot run recursiveUnion(..), since it does not drop the rows that it has already found."
                    + " Use recursiveUnionAll(..) with a limit on the depth, and distinct().");
        }
        List<JoinNode> selves = step.rows().joins().stream()
                .filter(join -> isSelf(join.source()))
                .toList();
        if (selves.size() != 1
                || selves.get(0).type().isLeft()
                || step.rows().hasRightOrFullJoin()
                || step.distinct()
                || Trees.isGrouped(step)
                || Trees.hasWindow(step)) {
            throw misplaced();
        }
        this.self = selves.get(0);
        List<Output> found =
                Objects.requireNonNull(self.source().query()).flat().outputs();
        SelectNode uses = step.withRows(step.rows()
                .withJoins(Lists.map(
                        step.rows().joins(), join -> join.withSource(SourceNode.of(DerivedTables.newTable("other"))))));
        if (Trees.freeColumns(Subquery.rows(uses)).stream()
                .anyMatch(column -> column.table().equals(self.table())
                        && found.get(column.position()).hidden())) {
            throw new QueryDefinitionException(
                    "A recursive step cannot pass on row() if it has an optional inner object. Select that object's key too.");
        }
    }

    static boolean isSelf(SourceNode source) {
        return source.table().identity().origin() == TableRef.Origin.RECURSION;
    }

    static QueryDefinitionException misplaced() {
        return new QueryDefinitionException(
                "The step of a recursive query must select from the rows found so far, or inner-join them, exactly once and not"
                        + " in a subquery. It can have no aggregate, window, distinct(), limit, customization, or right or full join. Apply those to the result.");
    }

    SelectNode start() {
        return widened(start, true);
    }

    /** Returns the step with only a name for the rows so far, which {@link DeclareWithQueries} fills in. */
    SelectNode step() {
        List<JoinNode> joins = step.rows().joins();
        JoinNode byName = self.withSource(self.source().withRows(null, ""));
        SelectNode named =
                widened(step.withRows(step.rows().withJoins(Lists.replace(joins, joins.indexOf(self), byName))), false);
        Rewriter typing = new Rewriter() {
            @Override
            public Node node(Node node) {
                return node instanceof Column column && column.table().equals(self.table())
                        ? widened(node, true)
                        : super.node(node);
            }
        };
        return engine.has(EngineBug.RECURSION_IS_UNTYPED) ? typing.select(named) : named;
    }

    private SelectNode widened(SelectNode arm, boolean first) {
        List<Node> nodes = new ArrayList<>(arm.flat().nodes());
        for (int i = 0; i < nodes.size(); i++) {
            if (!keepsType(i)) {
                nodes.set(i, widened(nodes.get(i), first));
            }
        }
        return arm.selecting(nodes);
    }

    private Node widened(Node value, boolean first) {
        List<String> around = engine.widenedOf(value.type(), first);
        return around == null
                ? value
                : new SqlText(
                        around, Collections.nCopies(around.size() - 1, value), SqlText.Style.SCALAR, value.type());
    }

    private boolean keepsType(int position) {
        if (!(step.flat().nodes().get(position) instanceof Column next)) {
            return false;
        }
        return next.position() == Column.STORED
                ? start.flat().nodes().get(position) instanceof Column first && first.isStoredAs(next)
                : next.table().equals(self.table()) && next.position() == position;
    }
}
