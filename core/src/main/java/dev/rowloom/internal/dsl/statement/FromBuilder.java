package dev.rowloom.internal.dsl.statement;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.connection.DefaultQueryConnection;
import dev.rowloom.internal.dsl.expr.BooleanExpression;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Definitions;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Requirements;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Join;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A query with no projection yet. */
public final class FromBuilder implements Join {

    private final @Nullable DefaultQueryConnection connection;
    private final Rows rows;

    public FromBuilder(@Nullable DefaultQueryConnection connection, Rows rows) {
        this.connection = connection;
        this.rows = rows;
    }

    public static From subquery(Source source) {
        return new FromBuilder(null, Rows.from(SourceNode.of(Unwrap.table(source))));
    }

    @Override
    public Join innerJoin(Source source) {
        return join(JoinNode.Type.INNER, source);
    }

    @Override
    public Join leftJoin(Source source) {
        return join(JoinNode.Type.LEFT, source);
    }

    @Override
    public Join optionalInnerJoin(Source source) {
        return optional(JoinNode.Type.INNER, source);
    }

    @Override
    public Join optionalLeftJoin(Source source) {
        return optional(JoinNode.Type.LEFT, source);
    }

    private Join optional(JoinNode.Type type, Source source) {
        return add(new JoinNode(type, SourceNode.of(Unwrap.table(source)), Skipped.CONDITION, true));
    }

    @Override
    public Join rightJoin(Source source) {
        return join(JoinNode.Type.RIGHT, source);
    }

    @Override
    public Join fullJoin(Source source) {
        return join(JoinNode.Type.FULL, source);
    }

    @Override
    public From crossJoin(Source source) {
        // A relation brings its condition along.
        return join(Unwrap.table(source).relation() == null ? JoinNode.Type.CROSS : JoinNode.Type.INNER, source);
    }

    @Override
    public Join joinLateral(Source source) {
        return lateral(JoinNode.Type.INNER, source);
    }

    @Override
    public Join leftJoinLateral(Source source) {
        return lateral(JoinNode.Type.LEFT, source);
    }

    private Join lateral(JoinNode.Type type, Source source) {
        TableRef table = Unwrap.table(source);
        if (table.query() == null) {
            return join(type, source);
        }
        boolean subquery = table.identity().origin() == TableRef.Origin.SUBQUERY;
        return add(new JoinNode(type, SourceNode.of(table).withLateral(subquery), Operation.TRUE));
    }

    private Join join(JoinNode.Type type, Source source) {
        return add(new JoinNode(type, SourceNode.of(Unwrap.table(source)), Skipped.CONDITION));
    }

    private Join add(JoinNode join) {
        return with(rows.withJoins(Lists.append(rows.joins(), join)));
    }

    @Override
    public From on(Condition condition) {
        int last = rows.joins().size() - 1;
        JoinNode join = rows.joins().get(last);
        return with(rows.withJoins(Lists.replace(
                rows.joins(),
                last,
                join.withOn(
                        join.on().equals(Operation.TRUE)
                                ? Unwrap.node(condition.trueWhenNoValue())
                                : Operation.and(join.on(), Unwrap.node(condition))))));
    }

    @Override
    public From where(Condition condition) {
        Node test = Unwrap.node(condition);
        return with(BooleanExpression.isOfRequest(condition) ? Searches.filtered(rows, test) : rows.andWhere(test));
    }

    @Override
    public From groupBy(Expr<?>... keys) {
        return with(rows.andGroupBy(Unwrap.nodes(Arrays.asList(keys))));
    }

    @Override
    public From having(Condition condition) {
        return with(rows.andHaving(Unwrap.node(condition)));
    }

    @Override
    public <R> Select<R> select(Selectable<R> projection) {
        return new SelectBuilder<>(
                connection, Requirements.applied(new SelectNode(withoutRepeatedJoins(), Unwrap.selection(projection))));
    }

    /** This depends on bound values, so it is done before the shape is taken. */
    private Rows withoutRepeatedJoins() {
        if (rows.joins().size() < 3) {
            return rows;
        }
        List<JoinNode> kept = new ArrayList<>();
        Map<TableRef, Integer> places = new HashMap<>();
        for (JoinNode join : rows.joins()) {
            // Two different joins of one table are refused later, so only the first can have a twin that matters.
            Integer twin = places.putIfAbsent(join.table(), kept.size());
            if (twin == null || !Definitions.same(kept.get(twin), join)) {
                kept.add(join);
            } else if (!join.optional()) {
                kept.set(twin, join);
            }
        }
        return rows.withJoins(List.copyOf(kept));
    }

    private FromBuilder with(Rows other) {
        return new FromBuilder(connection, other);
    }
}
