package dev.rowloom.internal.plan.projection;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Aliases;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.plan.support.Wrapping;
import dev.rowloom.internal.text.UniqueNames;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.NestedList;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Nullness;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Moves the lists of a derived table to the query that reads them, since only a statement's own rows can be grouped.
 *
 * <pre>select d.tracks from (select list(.. t.album = a.id) as tracks from a) d
 * ->  select list(.. t.album = d._parent) from (select a.id as _parent from a) d</pre>
 */
public final class HoistLists extends Rewriter {

    private final Engine engine;
    private Map<Column, Node> lists = new HashMap<>();
    private final Set<TableRef> outerJoined = new HashSet<>();

    HoistLists(Engine engine) {
        this.engine = engine;
    }

    @Override
    public SelectNode select(SelectNode select) {
        Map<Column, Node> outer = lists;
        lists = new HashMap<>(outer);
        Rows rows = select.rows();
        rows.joins().stream()
                .filter(join -> join.type().isLeft() || rows.hasRightOrFullJoin())
                .forEach(join -> outerJoined.add(join.table()));
        SelectNode rewritten = super.select(select);
        lists = outer;
        if (select.extras().combination() != null
                && rewritten.flat().nodes().stream()
                        .anyMatch(node -> Nodes.contains(node, NestedList.class::isInstance))) {
            throw new QueryDefinitionException(
                    "Queries that are combined or recursive cannot select a list. Combine their keys, and select the list in a query that joins those.");
        }
        return rewritten;
    }

    @Override
    public SourceNode source(SourceNode original) {
        SourceNode source = super.source(original);
        SelectNode query = source.query();
        if (query == null || !Trees.hasList(query)) {
            return source;
        }
        List<Output> outputs = new ArrayList<>(query.flat().outputs());
        UniqueNames aliases = Aliases.beside(outputs, engine);
        Function<Node, Node> export = node -> {
            if (!Lists.map(outputs, Output::node).contains(node)) {
                outputs.add(new Output(aliases.claim("_parent"), node, Nullness.ANYTIME, true));
            }
            int position = Lists.map(outputs, Output::node).indexOf(node);
            return outputs.get(position).in(source.table(), position);
        };
        for (int i = 0; i < query.flat().outputs().size(); i++) {
            if (outputs.get(i).node() instanceof NestedList list) {
                NestedList hoisted = (NestedList) Wrapping.outside(list, query, export);
                lists.put(
                        outputs.get(i).in(source.table(), i),
                        outerJoined.contains(source.table())
                                ? onlyBeside(export.apply(Literal.ONE), hoisted)
                                : hoisted);
            }
        }
        return source.withRows(withoutLists(query.withSelection(query.flat().with(outputs))), source.withName());
    }

    /** A list's own conditions need not fail where its table has no row, since they can use other tables or none. */
    private static NestedList onlyBeside(Node matchColumn, NestedList list) {
        SelectNode query = list.query();
        return list.with(query.withRows(query.rows().andWhere(Operation.test(Operator.IS_NOT_NULL, matchColumn))));
    }

    @Override
    public Node node(Node node) {
        Node rewritten = node instanceof Column column ? lists.getOrDefault(column, column) : super.node(node);
        return rewritten instanceof Subquery subquery ? subquery.with(withoutLists(subquery.query())) : rewritten;
    }

    /** Each list leaves a constant behind, so that the other columns keep their places. */
    public static SelectNode withoutLists(SelectNode query) {
        return query.withSelection(query.flat()
                .with(Lists.map(
                        query.flat().outputs(),
                        output -> output.node() instanceof NestedList ? output.withNode(Literal.ONE) : output)));
    }
}
