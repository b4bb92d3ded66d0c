package dev.rowloom.expr;

/**
 * A JSON document. It can be read, written and tested for null. Comparing, sorting or grouping it is refused, because
 * some engines would compare its text and others its meaning.
 */
public interface JsonExpr extends Expr<String> {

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
