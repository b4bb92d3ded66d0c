package dev.rowloom.expr;

/**
 * A JSON document. It can be read, written and tested for null. Comparing, sorting or grouping it is refused, because
 * some engines would compare its text and others its meaning.
 */
public interface JsonExpr extends Expr<String> {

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
