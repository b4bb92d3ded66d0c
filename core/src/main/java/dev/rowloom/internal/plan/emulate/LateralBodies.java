package dev.rowloom.internal.plan.emulate;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Copies;
import dev.rowloom.internal.plan.support.Decorrelation;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.Window;
import dev.rowloom.internal.type.ValueType;
import java.util.List;
import java.util.function.UnaryOperator;

/** Brings the query of a lateral join into the form that can be emulated: plain rows, an order and a limit. */
final class LateralBodies {

    /** The time that H2 takes to plan grows exponentially with the derived tables that are inside each other. */
    private static final int DEEPEST_STAGE = 4;

    private final Engine engine;

    LateralBodies(Engine engine) {
        this.engine = engine;
    }

    /** @param first the first table of the query around it */
    SelectNode plain(SelectNode query, SourceNode first) {
        if (!query.extras().hooks().isEmpty() || Trees.hasWindow(query)) {
            throw refusal(
                    "has a window function or customizeQuery text", "Compute that in a subquery that it selects from");
        }
        if (query.rows().hasRightOrFullJoin()) {
            throw refusal("has a right or a full join", "Make that join in a subquery that it selects from");
        }
        SelectNode body = Trees.isOneGroup(query) ? asValues(query) : query;
        if (body.distinct() || Trees.isGrouped(body)) {
            body = Decorrelation.of(body);
        }
        if (body == null) {
            throw refusal(
                    "is grouped or distinct, and uses the outer tables in more than equalities in where(..)",
                    "Join the grouped subquery with on(..), or use one subquery as a value for each result");
        }
        boolean byKeys = engine.has(Trait.LIMITS_BY_KEYS)
                || (engine.has(Trait.SEEKS_BY_SUBQUERY)
                        && depthOf(first) >= DEEPEST_STAGE
                        && !Trees.mayBeRandomlyOrdered(body));
        return withLateralTables(Copies.of(byKeys ? limitedByKeys(body) : body));
    }

    private static int depthOf(SourceNode source) {
        SelectNode query = source.query();
        return query == null ? 0 : 1 + depthOf(query.rows().joins().get(0).source());
    }

    /** One group gives one row even for no input, as a subquery for each of its values does. */
    private SelectNode asValues(SelectNode query) {
        SelectNode unordered = query.withOrdering(query.ordering().withSorts(List.of()));
        UnaryOperator<Node> value = node -> Subquery.value(unordered.selecting(List.of(node)));
        Rows one = Rows.from(DerivedTables.numbers(engine, "one", 1));
        if (query.rows().having() != Skipped.CONDITION || query.ordering().isPaged()) {
            one = one.andWhere(Operation.test(
                    Operator.IS_NOT_NULL, value.apply(Operation.of(Operator.COUNT_ALL, ValueType.BIGINT))));
        }
        List<Output> outputs = Lists.map(
                query.flat().outputs(),
                output ->
                        Nodes.containsAggregate(output.node()) ? output.withNode(value.apply(output.node())) : output);
        return new SelectNode(one, query.flat().with(outputs));
    }

    /** Replaces the limit by a test on the first table's key, if that tells the rows apart. */
    private static SelectNode limitedByKeys(SelectNode query) {
        Rows rows = query.rows();
        List<Column> key = UniqueKeys.stored(query.mainTable());
        if (!query.ordering().isPaged()
                || key.isEmpty()
                || !key.equals(UniqueKeys.of(rows.joins()))
                || query.flat().nodes().stream().anyMatch(node -> node instanceof Window)) {
            return query;
        }
        Node chosen =
                Operation.test(Operator.IN_QUERY, Operation.row(key), Subquery.rows(Copies.of(query.selecting(key))));
        // The subquery has checked that the other tables match.
        List<JoinNode> joins = Lists.map(
                rows.joins(), join -> join.type() == JoinNode.Type.INNER ? join.withType(JoinNode.Type.LEFT) : join);
        return query.withRows(Rows.of(joins, chosen)).withOrdering(OrderAndLimit.NONE);
    }

    /** A derived table that saw the outer tables as those of another query will soon stand beside them. */
    private static SelectNode withLateralTables(SelectNode query) {
        return query.withRows(query.rows().withJoins(Lists.map(query.rows().joins(), join -> {
            SelectNode inner = join.source().query();
            return join.withSource(join.source().withLateral(inner != null && Trees.isCorrelated(inner)));
        })));
    }

    private UnsupportedFeatureException refusal(String kind, String wayRound) {
        return new UnsupportedFeatureException(engine.dialect()
                + " has no lateral join, and one cannot be emulated if its subquery " + kind + ". " + wayRound + ".");
    }
}
