package dev.rowloom.internal.tree;

/** A sort key that names a field of the projection. */
public record FieldPath(String path) implements Node {

    @Override
    public void describe(Shape shape) {
        shape.token(FieldPath.class);
        shape.token(path);
    }
}
