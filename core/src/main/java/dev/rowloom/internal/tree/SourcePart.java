package dev.rowloom.internal.tree;

/** The two parts that a table's customization is given. */
public enum SourcePart implements Node {
    NAME,
    ALIAS;

    @Override
    public void describe(Shape shape) {
        shape.token(this);
    }
}
