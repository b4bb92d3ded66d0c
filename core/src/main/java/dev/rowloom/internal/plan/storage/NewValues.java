package dev.rowloom.internal.plan.storage;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Conflict;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.WriteClauses;
import dev.rowloom.internal.tree.WriteNode;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Changes the values that a flattened write stores, each with its column at hand. */
final class NewValues {

    private NewValues() {}

    /** Maps those of an update, of an insert's rows and of its conflict, but not those that a query gives. */
    static WriteNode map(WriteNode write, BiFunction<Column, Node, Node> change) {
        BiFunction<Column, Node, Node> ofValue =
                (column, value) -> value instanceof Literal ? value : change.apply(column, value);
        UnaryOperator<List<WriteNode.Assignment>> ofAll = sets -> Lists.map(
                sets, set -> new WriteNode.Assignment(set.column(), ofValue.apply(set.column(), set.value())));
        List<Column> columns = write.columns();
        Conflict conflict = write.clauses().conflict();
        return write.withAssignments(ofAll.apply(write.assignments()))
                .with(write.clauses()
                        .withRows(Lists.map(write.clauses().moreRows(), row -> zipped(columns, row, ofValue)))
                        .with(
                                conflict == null
                                        ? null
                                        : new Conflict(
                                                conflict.target(),
                                                ofAll.apply(conflict.assignments()),
                                                conflict.where(),
                                                conflict.visible())));
    }

    /** Maps those that its query gives: all of an insert from a query, and some of an update with joins. */
    static WriteNode mapSelected(WriteNode write, BiFunction<Column, Node, Node> change, DerivedTables derived) {
        SelectNode query = write.clauses().rows();
        List<Column> columns = write.assignments().stream()
                .filter(set -> set.value().equals(WriteClauses.FROM_QUERY))
                .map(WriteNode.Assignment::column)
                .toList();
        if (query == null
                || zipped(columns, query.flat().nodes(), change)
                        .equals(query.flat().nodes())) {
            return write;
        }
        boolean plain = !query.distinct() && query.extras().combination() == null;
        SelectNode rows = plain ? query : derived.wrap(query, "an insert from a query");
        return write.with(write.clauses()
                .withQuery(
                        Subquery.rows(rows.selecting(zipped(columns, rows.flat().nodes(), change))),
                        write.clauses().required()));
    }

    private static List<Node> zipped(List<Column> columns, List<Node> values, BiFunction<Column, Node, Node> change) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> i < columns.size() ? change.apply(columns.get(i), values.get(i)) : values.get(i))
                .toList();
    }
}
