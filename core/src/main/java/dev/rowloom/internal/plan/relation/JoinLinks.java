package dev.rowloom.internal.plan.relation;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Copies;
import dev.rowloom.internal.plan.support.Decorrelation;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.JoinChain;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.KeyPairs;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.RelationTests;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.StatementNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reaches the target of a relation with a link table by joins, where the declared keys show that no target has two
 * links, or the links can be grouped. As a test for a link it would be right, but can pair each owner with each target.
 *
 * <pre>join tag on exists (select 1 from link where link.post = p.id and link.tag = tag.id)
 * ->  join link on link.post = p.id join tag on link.tag = tag.id</pre>
 */
final class JoinLinks extends RepeatingRewriter {

    private final Engine engine;

    JoinLinks(Engine engine) {
        this.engine = engine;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        return new Tests().statement(super.statement(statement));
    }

    /** Returns the query of a list with its own links joined. */
    SelectNode ofList(SelectNode query) {
        boolean group = engine.has(Trait.NO_LATERAL) && !engine.has(Trait.SEEKS_BY_SUBQUERY);
        return withFirstTableJoined(query, group);
    }

    static boolean hasTest(SelectNode query) {
        return testIn(query.rows().where(), query.mainTable()) != null;
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = withFirstTableJoined(super.select(original), false);
        List<JoinNode> joins = new ArrayList<>();
        select.rows().joins().forEach(join -> joins.addAll(joined(join)));
        return select.withRows(select.rows().withJoins(List.copyOf(joins)));
    }

    private SelectNode withFirstTableJoined(SelectNode query, boolean group) {
        Rows rows = query.rows();
        JoinNode target = rows.joins().get(0);
        Operation test = testIn(rows.where(), target.table());
        Rows links = test == null || rows.hasRightOrFullJoin() ? null : uniqueLinks(test, group);
        if (test == null || links == null) {
            return query;
        }
        Map<Boolean, List<Node>> conditions = byUseOf(target.table(), links.where());
        List<JoinNode> joins = new ArrayList<>(links.joins());
        joins.add(JoinNode.of(JoinNode.Type.INNER, target.source(), allOf(conditions, true)));
        joins.addAll(rows.joins().subList(1, rows.joins().size()));
        Node where = Operation.and(allOf(conditions, false), Trees.without(rows.where(), test));
        return query.withRows(rows.withJoins(List.copyOf(joins)).withWhere(where));
    }

    private List<JoinNode> joined(JoinNode join) {
        Operation test = testIn(join.on(), join.table());
        boolean left = join.type() == JoinNode.Type.LEFT;
        Rows links = test == null || !(left || join.type() == JoinNode.Type.INNER)
                ? null
                : uniqueLinks(test, left && !engine.has(Trait.SEEKS_BY_SUBQUERY));
        if (test == null || links == null) {
            return List.of(join);
        }
        Node rest = Trees.without(join.on(), test);
        if (!left) {
            List<JoinNode> all = Lists.append(links.joins(), join.withOn(rest));
            return JoinChain.inner(links.withJoins(all)).joins();
        }
        if (links.joins().size() > 1) {
            return List.of(join);
        }
        // A link whose target is missing or filtered out must not give a row of nulls.
        Map<Boolean, List<Node>> conditions = byUseOf(join.table(), links.where());
        Node toTarget = Operation.and(allOf(conditions, true), rest);
        Node hasTarget = DerivedTables.exists(Rows.from(join.source()).andWhere(toTarget));
        JoinNode link = links.joins().get(0).withOn(Operation.and(allOf(conditions, false), hasTarget));
        // The keys of both tables are equated here, so the catalog has nothing to add.
        return JoinChain.left(
                        Rows.of(List.of(link, join.withOn(toTarget)), Skipped.CONDITION),
                        Skipped.CONDITION,
                        SchemaFacts.NONE)
                .joins();
    }

    /** Returns rows of which a target and its owner have one at most, or null. */
    private @Nullable Rows uniqueLinks(Operation test, boolean group) {
        TableRef target = ((TableMention) test.operands().get(0)).table();
        SelectNode links = Copies.of(select(RelationTests.queryOf(test)));
        Rows rows = links.rows();
        if (rows.joins().stream().anyMatch(join -> Trees.freeTables(join.on()).contains(target))) {
            return null;
        }
        if (UniqueKeys.isAtMostOne(rows)) {
            return rows;
        }
        List<Node> keys = Operation.conjuncts(rows.where()).stream()
                .flatMap(condition -> Stream.ofNullable(Decorrelation.ownSide(condition, rows)))
                .distinct()
                .toList();
        SelectNode grouped = group && !keys.isEmpty() ? Decorrelation.of(links.withRows(rows.andGroupBy(keys))) : null;
        return grouped == null ? null : grouped.rows();
    }

    private static @Nullable Operation testIn(Node condition, TableRef table) {
        return Trees.testOf(Operator.LINKED, table, condition);
    }

    private static Map<Boolean, List<Node>> byUseOf(TableRef table, Node condition) {
        return Operation.conjuncts(condition).stream()
                .collect(
                        Collectors.partitioningBy(test -> Trees.freeTables(test).contains(table)));
    }

    private static Node allOf(Map<Boolean, List<Node>> conditions, boolean usingTarget) {
        return Operation.allOf(conditions.getOrDefault(usingTarget, List.of()));
    }

    /** Writes the tests that remain, with {@code in} if it can, which lets an engine start from the links. */
    private static final class Tests extends Rewriter {

        @Override
        public Node node(Node node) {
            Node rewritten = super.node(node);
            if (!(rewritten instanceof Operation test) || test.operator() != Operator.LINKED) {
                return rewritten;
            }
            SelectNode links = RelationTests.queryOf(test);
            for (Node condition : Operation.conjuncts(links.rows().where())) {
                Column key = test.operands().get(0) instanceof TableMention target
                        ? KeyPairs.equated(condition, target.table())
                        : null;
                Node linked = key == null ? null : Trees.equatedWith(condition, key);
                if (key != null && linked != null) {
                    Rows rest =
                            links.rows().withWhere(Trees.without(links.rows().where(), condition));
                    return Operation.test(
                            Operator.IN_QUERY, key, Subquery.rows(DerivedTables.query(rest, List.of(linked))));
                }
            }
            return Operation.test(Operator.EXISTS, Subquery.rows(links));
        }
    }
}
