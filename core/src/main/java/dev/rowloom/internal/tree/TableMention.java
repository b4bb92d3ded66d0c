package dev.rowloom.internal.tree;

/** A whole table, as a part of a fragment or as the row that a projection is made from. */
public record TableMention(TableRef table) implements Node {

    @Override
    public void describe(Shape shape) {
        shape.token(TableMention.class);
        shape.table(table);
    }
}
