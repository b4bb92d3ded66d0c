package dev.rowloom.expr;

/**
 * A JSON document. It can be read, written, taken apart and tested for null. Comparing, sorting or grouping it is refused, because
 * some engines would compare its text and others its meaning.
 *
 * <p>Only Rowloom implements it.
 */
public interface JsonExpr extends Expr<String> {

    /**
     * Returns the JSON at a path. It is null if the path is missing or holds JSON's null.
     *
     * @param path {@code $}, then steps such as {@code .key}, {@code ."any key"} and {@code [0]}
     */
    JsonExpr extract(String path);

    /**
     * Returns the value at a path. It is null if the path is missing, or holds JSON's null or a value of another type:
     * {@code "1"} is no number, and 1.5 is no integer, nor is a number outside the type's range.
     *
     * @param type text, a number, a boolean or JSON, or a type that is adapted from one
     */
    <T, E extends Expr<T>> E extract(String path, SqlType<T, E> type);

    /**
     * Tests that this document and another have equal values at two paths. They are compared as JSON, so 1 differs from
     * "1". It is false if a document is null or lacks its path.
     *
     * @param path {@code $}, then steps such as {@code .key}, {@code ."any key"} and {@code [0]}
     */
    Condition jsonPathEquals(String path, JsonExpr other, String otherPath);

    @Override
    JsonExpr valueWhenNull(String value);

    @Override
    JsonExpr valueWhenNull(Expr<String> other);

    @Override
    JsonExpr asRequired();

    @Override
    JsonExpr asOptional();

    @Override
    JsonExpr asRequiredInOptionalObject();
}
