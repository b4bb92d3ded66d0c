package dev.rowloom.internal.plan.relation;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Aliases;
import dev.rowloom.internal.plan.support.Copies;
import dev.rowloom.internal.plan.support.Exports;
import dev.rowloom.internal.plan.support.RepeatingRewriter;
import dev.rowloom.internal.plan.support.ReplaceColumns;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.UniqueKeys;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.RelationTests;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Writes each relation with a limit or an offset for each parent: as a lateral join, as a correlated derived table, or
 * else as a test on its key.
 *
 * <pre>join t on (t is among the first 3 of a)  ->  join lateral (select .. from t where t.a = a.id order by .. limit 3) t on true</pre>
 */
final class LimitRelations extends RepeatingRewriter {

    private final Engine engine;

    LimitRelations(Engine engine) {
        this.engine = engine;
    }

    @Override
    public SelectNode select(SelectNode original) {
        SelectNode select = original;
        Map<Integer, Operation> taken = new TreeMap<>(Comparator.reverseOrder());
        for (int i = 0; i < original.rows().joins().size(); i++) {
            Rows rows = select.rows();
            JoinNode join = rows.joins().get(i);
            Operation test = Trees.testOf(Operator.AMONG, join.table(), i == 0 ? rows.where() : join.on());
            if (test != null && becomesTable(join, rows, RelationTests.queryOf(test))) {
                taken.put(i, test);
                select = select.withRows(
                        i == 0
                                ? rows.withWhere(Trees.without(rows.where(), test))
                                : rows.withJoins(Lists.replace(
                                        rows.joins(),
                                        i,
                                        JoinNode.of(join.type(), join.source(), Trees.without(join.on(), test)))));
            }
        }
        select = super.select(select);
        // The last first, since its query may use a table that is about to be replaced.
        for (Map.Entry<Integer, Operation> entry : taken.entrySet()) {
            select = asTable(select, entry.getKey(), select(RelationTests.queryOf(entry.getValue())));
        }
        return select;
    }

    private boolean becomesTable(JoinNode join, Rows rows, SelectNode paged) {
        // A test on the key may be run for each candidate, and must then give the same rows each time.
        boolean keyed = !UniqueKeys.stored(join.table()).isEmpty() && !Trees.mayBeRandomlyOrdered(paged);
        if (keyed && Literal.ONE.equals(paged.ordering().limit())) {
            return false;
        }
        if (join.type() == JoinNode.Type.FROM) {
            return !engine.has(Trait.NO_CORRELATED_DERIVED_TABLES)
                    && !rows.hasRightOrFullJoin()
                    && !(keyed && engine.has(Trait.LIMITS_BY_KEYS));
        }
        return join.type() == JoinNode.Type.INNER || join.type().isLeft();
    }

    private static SelectNode asTable(SelectNode select, int index, SelectNode paged) {
        JoinNode join = select.rows().joins().get(index);
        TableRef inside = standIn(paged);
        Exports exports = new Exports(Aliases.natural(join.table()));
        SelectNode outer =
                select.rewrite(new ReplaceColumns(List.of(join.table()), column -> exports.of(column.of(inside))));
        List<JoinNode> joins = Lists.map(
                paged.rows().joins(),
                each -> join.source().marked() && each.table().equals(inside)
                        ? each.withSource(each.source().withMarker())
                        : each);
        SourceNode source = SourceNode.of(exports.table())
                .withRows(paged.withRows(paged.rows().withJoins(joins)).selecting(exports.nodes()), null)
                .withLateral(index > 0);
        JoinNode replaced = outer.rows().joins().get(index).withSource(source);
        return outer.withRows(outer.rows().withJoins(Lists.replace(outer.rows().joins(), index, replaced)));
    }

    @Override
    protected Node once(Node node) {
        if (!(node instanceof Operation test) || test.operator() != Operator.AMONG) {
            return super.once(node);
        }
        SelectNode paged = Copies.of(RelationTests.queryOf(test));
        TableRef table = standIn(paged);
        List<Node> key = test.operands().subList(2, test.operands().size());
        List<Column> inside = UniqueKeys.stored(table);
        if (inside.isEmpty()) {
            throw new UnsupportedFeatureException(
                    engine.dialect() + " cannot apply the limit or offset of " + table + " here, since "
                            + table.qualifiedName()
                            + " declares no primary key. Declare its key, which for a generated class is the setting primaryKeys.");
        }
        if (Trees.mayBeRandomlyOrdered(paged)) {
            throw new UnsupportedFeatureException(engine.dialect() + " cannot apply the limit or offset of " + table
                    + " here, since a fragment in its order may be random. If it is not, declare it deterministic(). Otherwise read"
                    + " the relation as a list, or join it with an inner or a left join.");
        }
        return node(byKey(table, key, paged, inside));
    }

    private Node byKey(TableRef table, List<Node> key, SelectNode paged, List<Column> inside) {
        if (Literal.ONE.equals(paged.ordering().limit())) {
            return Operation.pairwise(
                    Operator.EQ, key, Lists.map(inside, column -> Subquery.value(paged.selecting(List.of(column)))));
        }
        if (engine.has(Trait.NO_LIMIT_INSIDE_IN) && engine.has(Trait.NO_CORRELATED_DERIVED_TABLES)) {
            return RankByCount.test(key, paged, table);
        }
        if (key.size() > 1 && engine.has(Trait.NO_ROW_VALUES)) {
            throw new UnsupportedFeatureException(engine.dialect() + " cannot apply the limit or offset of " + table
                    + " here, since its key has several columns. Join it with an inner or a left join.");
        }
        return Operation.test(Operator.IN_QUERY, Operation.row(key), Subquery.rows(paged.selecting(inside)));
    }

    private static TableRef standIn(SelectNode paged) {
        return ((TableMention) paged.flat().nodes().get(0)).table();
    }
}
