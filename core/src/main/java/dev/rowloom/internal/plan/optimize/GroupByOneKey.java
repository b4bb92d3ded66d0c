package dev.rowloom.internal.plan.optimize;

import dev.rowloom.internal.catalog.SchemaFacts;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.Origins;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.StatementNode;
import java.util.List;

/**
 * A facet groups a text both by itself and by its code points. One of the two is enough for a stored column, and takes half the
 * time: the column if it compares exactly, which an index can serve, and else the code points.
 *
 * <pre>select city .. group by city, bytes(city)  ->  select min(city) .. group by bytes(city)</pre>
 */
final class GroupByOneKey extends Rewriter {

    private final SchemaFacts facts;

    GroupByOneKey(SchemaFacts facts) {
        this.facts = facts;
    }

    @Override
    public StatementNode statement(StatementNode statement) {
        if (!(statement instanceof SelectNode select)
                || select.rows().groupBy().size() != 2
                || !Nodes.applies(select.rows().groupBy().get(1), Operator.CODE_POINTS)) {
            return statement;
        }
        Rows rows = select.rows();
        Node text = rows.groupBy().get(0);
        Origins origins = new Origins(statement, facts);
        List<Node> sources = origins.of(text);
        StoredColumn stored = sources.size() == 1 ? origins.stored(sources.get(0)) : null;
        // Not every type that is read as a text has a minimum.
        if (stored == null || !stored.spelling().base().matches(".*(char|text).*")) {
            return statement;
        }
        if (stored.spelling().comparesExactly() && origins.direct(text).equals(sources)) {
            return select.withRows(new Rows(rows.joins(), rows.where(), List.of(text), rows.having()));
        }
        List<Output> outputs = Lists.map(
                select.flat().outputs(),
                output -> output.node().equals(text)
                        ? output.withNode(Operation.of(Operator.MIN, text.type(), text))
                        : output);
        return select.withRows(
                        new Rows(rows.joins(), rows.where(), rows.groupBy().subList(1, 2), rows.having()))
                .withSelection(select.flat().with(outputs));
    }
}
