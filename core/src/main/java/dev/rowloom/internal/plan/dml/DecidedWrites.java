package dev.rowloom.internal.plan.dml;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.plan.support.DerivedTables;
import dev.rowloom.internal.plan.support.Exports;
import dev.rowloom.internal.plan.support.Trees;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.JoinNode;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Nodes;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.OrderAndLimit;
import dev.rowloom.internal.tree.Output;
import dev.rowloom.internal.tree.RowLock;
import dev.rowloom.internal.tree.Rows;
import dev.rowloom.internal.tree.SelectNode;
import dev.rowloom.internal.tree.Selection;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.Slot;
import dev.rowloom.internal.tree.SourceNode;
import dev.rowloom.internal.tree.SqlText;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.Subquery;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.Kind;
import dev.rowloom.internal.type.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Makes a write work out all its rows and their values in a locked copy, before it changes any. Its table needs a key. */
final class DecidedWrites {
    private DecidedWrites() {}

    static WriteNode update(WriteNode update, DerivedTables derived) {
        TableRef old = DerivedTables.newTable("old_row");
        List<Output> copied = new ArrayList<>();
        UnaryOperator<Node> copy = value -> {
            copied.add(new Output("rowloom_" + (copied.size() + 1), value));
            return copied.get(copied.size() - 1).in(old, copied.size() - 1);
        };
        List<Node> sameKey =
                Lists.map(update.mainTable().primaryKey(), key -> Operation.test(Operator.EQ, key, copy.apply(key)));
        List<WriteNode.Assignment> fromCopy = Lists.map(
                update.assignments(),
                set -> set.value() instanceof Slot
                        ? set
                        : new WriteNode.Assignment(set.column(), copy.apply(set.value())));
        JoinNode join = new JoinNode(
                JoinNode.Type.INNER,
                derived.source(old, withInJoined(locked(update, Selection.Flat.unread(copied))), "a write"),
                Operation.chain(Operator.AND, ValueType.BOOLEAN, sameKey));
        return update.withJoins(List.of(update.joins().get(0), join))
                .withAssignments(fromCopy)
                .withWhere(Skipped.CONDITION);
    }

    static WriteNode delete(WriteNode delete, DerivedTables derived) {
        List<Column> key = delete.mainTable().primaryKey();
        SelectNode chosen = derived.wrap(locked(delete, Selection.one()).selecting(key), "a write");
        // The plain conditions stay outside too, so that an index finds the rows and no others are locked.
        List<Node> plain = Operation.conjuncts(delete.where()).stream()
                .filter(test -> !Trees.isCostly(test))
                .toList();
        return delete.withWhere(Operation.allOf(
                Lists.append(plain, Operation.test(Operator.IN_QUERY, Operation.row(key), Subquery.rows(chosen)))));
    }

    /** Joins a table of one row, whose column has a name that no fragment means. */
    static WriteNode withOneRow(WriteNode write, Engine engine) {
        SelectNode one = new SelectNode(
                Rows.from(DerivedTables.numbers(engine, "numbers", 1)),
                Selection.Flat.unread(List.of(new Output("rowloom_one", Literal.ONE))));
        SourceNode source = SourceNode.of(DerivedTables.newTable("one")).withRows(one, null);
        return write.withJoins(
                Lists.append(write.joins(), new JoinNode(JoinNode.Type.CROSS, source, Skipped.CONDITION)));
    }

    /** In a table of an update, MySQL makes no join of an {@code in}, and would test and lock each row. */
    private static SelectNode withInJoined(SelectNode copy) {
        Rows rows = copy.rows();
        for (Node test : Operation.conjuncts(rows.where())) {
            if (test instanceof Operation in
                    && in.operator() == Operator.IN_QUERY
                    && in.operands().get(1) instanceof Subquery chosen
                    && Trees.isPlainRows(chosen.query())
                    && !Trees.isCorrelated(chosen.query())) {
                List<Node> key = in.operands().get(0) instanceof Operation row && row.operator() == Operator.ROW
                        ? row.operands()
                        : in.operands().subList(0, 1);
                if (key.stream().allMatch(Column.class::isInstance)) {
                    Exports keys = new Exports("chosen");
                    Node same = Keys.equal(key, Lists.map(chosen.query().flat().nodes(), keys::of));
                    // Texts that are equal in their own collation may differ in that of the comparison.
                    chosen.query().flat().nodes().stream()
                            .filter(value -> value.type().kind() == Kind.STRING)
                            .forEach(
                                    text -> keys.of(Operation.of(Operator.EXACT_TEXT, ValueType.of(Kind.BYTES), text)));
                    SourceNode source = SourceNode.of(keys.table())
                            .withRows(
                                    chosen.query()
                                            .withOrdering(OrderAndLimit.NONE)
                                            .selecting(keys.nodes())
                                            .withDistinct(true),
                                    null);
                    return copy.withRows(Rows.of(
                            Lists.append(rows.joins(), JoinNode.of(JoinNode.Type.INNER, source, same)),
                            Trees.without(rows.where(), test)));
                }
            }
        }
        return copy;
    }

    /** Without the lock the copy could be older than the row that is written. */
    private static SelectNode locked(WriteNode write, Selection selection) {
        return DerivedTables.materialized(new SelectNode(Rows.of(write.joins(), write.where()), selection)
                .withExtras(StatementClauses.NONE.locking(RowLock.EXCLUSIVE)));
    }

    /** For a table with no key: a derived table is filled in time if no row can pass the condition without it. */
    static void requireUnneeded(WriteNode write, Engine engine) {
        boolean late = reads(sourcesOf(write.rows().get(0)), write)
                || Operation.conjuncts(write.where()).stream()
                        .anyMatch(test -> reads(sourcesOf(List.of(test)), write)
                                && Nodes.contains(test, DecidedWrites::canSkipTable));
        if (late) {
            throw new UnsupportedFeatureException(
                    engine.dialect() + " cannot let this write read " + write.mainTable()
                            + " as it was before, since it declares no primary key. Declare its key, which for a generated class is the setting primaryKeys. Or read the values first.");
        }
    }

    private static boolean canSkipTable(Node node) {
        if (node instanceof Subquery subquery) {
            return Trees.isCorrelated(subquery.query())
                    && Trees.sources(subquery.query()).size() > 1;
        }
        return node instanceof SqlText
                || (node instanceof Operation operation
                        && operation.operator().nulls() != Operator.Nulls.STRICT
                        && operation.operator() != Operator.EXISTS
                        && operation.operator() != Operator.IN_QUERY);
    }

    static List<SourceNode> sourcesOf(List<Node> nodes) {
        return Trees.sources(DerivedTables.query(Rows.of(List.of(), Skipped.CONDITION), nodes));
    }

    static boolean reads(List<SourceNode> sources, WriteNode write) {
        return sources.stream().anyMatch(source -> Trees.isStoredAs(source, write.mainTable()));
    }
}
