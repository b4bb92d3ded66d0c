package dev.rowloom.internal.plan.support;

import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Literal;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Rewriter;
import dev.rowloom.internal.tree.TableRef;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The columns of a derived table that planning is making. Each is added when the query around it first needs it. */
public final class Exports {

    private final TableRef table;
    private final List<Node> nodes = new ArrayList<>();

    public Exports(String name) {
        this.table = DerivedTables.newTable(name);
    }

    public TableRef table() {
        return table;
    }

    /** Returns the expressions so far, of which a query needs at least one. */
    public List<Node> nodes() {
        return nodes.isEmpty() ? List.of(Literal.ONE) : List.copyOf(nodes);
    }

    /** Returns the column that holds an expression of the inner query. */
    public Column of(Node node) {
        if (!nodes.contains(node)) {
            nodes.add(node);
        }
        int position = nodes.indexOf(node);
        return Column.derived(table, "c" + (position + 1), node.type(), position);
    }

    /** States that the rows differ in these expressions, and returns their columns. */
    public List<Node> key(List<? extends Node> key) {
        List<Column> columns = key.stream().map(this::of).distinct().toList();
        columns.forEach(column ->
                table.declare(new Column(table, column.name(), column.type(), Column.Role.KEY, column.position())));
        return List.copyOf(columns);
    }

    /** Returns a rewriter that reads the inner query's tables through this one. */
    public Rewriter redirect(Collection<TableRef> inner) {
        return new ReplaceColumns(inner, this::of);
    }
}
