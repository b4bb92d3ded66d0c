package dev.rowloom.internal.dsl.table;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Relation;
import dev.rowloom.internal.tree.RelationTests;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.SortItem;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableInstanceId;
import dev.rowloom.internal.tree.TableMention;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.table.Table;
import java.util.List;
import java.util.function.Function;

/** Makes a relation from two that follow each other. It tests for a link, so that a target with two links comes once. */
final class Chains {

    private Chains() {}

    static <L extends Table<L>, T extends Table<T>> Targets<T> toMany(Targets<L> links, Function<L, Targets<T>> next) {
        L link = links.table(null, new TableInstanceId());
        Targets<T> step = next.apply(link);
        if (!step.relation().owner().isReachedFrom(Unwrap.table(link))) {
            throw new QueryDefinitionException("chain(..) needs a function that follows a relation of its argument, "
                    + Unwrap.table(link).qualifiedName() + ", as in Album::tracks.");
        }
        return joined(links, link, step);
    }

    static <L extends Table<L>, T extends Table<T>> Targets<T> toOne(
            Targets<L> links, Function<L, T> next, String method) {
        L link = links.table(null, new TableInstanceId());
        TableState<T> target = TableState.of(next.apply(link));
        TableInstances.JoinCondition<T> tie = target.tie();
        Relation relation = target.ref().relation();
        if (tie == null
                || relation == null
                || !target.ref().isToOne()
                || !target.ref().isReachedFrom(Unwrap.table(link))) {
            throw new QueryDefinitionException(
                    method + " needs a function that follows a to-one relation of the link table "
                            + Unwrap.table(link).qualifiedName() + ", as in PostTag::tag.");
        }
        return joined(
                links,
                link,
                new Targets<>(relation, target.factory(), target.use().customization(), tie.on()));
    }

    private static <L extends Table<L>, T extends Table<T>> Targets<T> joined(
            Targets<L> links, L link, Targets<T> step) {
        Relation first = links.relation();
        Relation both =
                new Relation(first.owner(), first.name() + "_" + step.relation().name(), Relation.Cardinality.MANY);
        TableRef linkRef = Unwrap.table(link);
        Function<T, Rows> linksTo = table -> linksOf(linkRef, step.condition(table));
        Function<T, Node> linked = table -> Operation.test(
                Operator.LINKED,
                new TableMention(Unwrap.table(table)),
                Subquery.rows(new SelectNode(linksTo.apply(table), Selection.one())));
        return new Targets<>(both, step.factory(), step.customization(), linked).orderBy(table -> {
            List<SortItem> sorts =
                    Lists.concat(links.order().apply(link), step.order().apply(table));
            return Lists.map(
                    sorts, sort -> uses(sort.key(), linkRef) ? byFirstLink(sort, sorts, linksTo.apply(table)) : sort);
        });
    }

    /** A second step that has links of its own adds them as joins, since tests inside tests are slow. */
    private static Rows linksOf(TableRef link, Node toTarget) {
        Rows rows = Rows.from(SourceNode.of(link));
        for (Node part : Operation.conjuncts(toTarget)) {
            if (part instanceof Operation test && test.operator() == Operator.LINKED) {
                Rows further = RelationTests.queryOf(test).rows();
                rows = rows.withJoins(Lists.concat(
                                rows.joins(), Lists.map(further.joins(), join -> join.withType(JoinNode.Type.INNER))))
                        .andWhere(further.where());
            } else {
                rows = rows.andWhere(part);
            }
        }
        return rows;
    }

    private static SortItem byFirstLink(SortItem sort, List<SortItem> sorts, Rows links) {
        SelectNode first = new SelectNode(links, new Selection.Leaf(sort.key(), null))
                .withOrdering(new OrderAndLimit(sorts, Literal.ONE, null));
        return sort.withKey(new Subquery(first, false, sort.key().type()), false);
    }

    private static boolean uses(Node key, TableRef link) {
        return Nodes.contains(
                key,
                node -> node instanceof Subquery
                        || (node instanceof Column column && column.table().isReachedFrom(link)));
    }
}
