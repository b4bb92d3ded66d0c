package dev.rowloom.internal.tree;

/**
 * One column of a planned query.
 *
 * @param alias unique in the query, or empty if none is written
 * @param hidden whether planning added it, and it is no field of the projection
 */
public record Output(String alias, Node node, Nullness nullness, boolean hidden) {

    public Output(String alias, Node node) {
        this(alias, node, Nullness.ANYTIME, false);
    }

    public Output withNode(Node other) {
        return new Output(alias, other, nullness, hidden);
    }

    /** Returns the column that holds this output in a derived table. */
    public Column in(TableRef table, int position) {
        return Column.derived(table, alias, node.type(), position);
    }
}
