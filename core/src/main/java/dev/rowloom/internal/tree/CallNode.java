package dev.rowloom.internal.tree;

import dev.rowloom.statement.StatementKind;
import java.util.List;

/** The call of a stored procedure. It has nothing to plan. */
public record CallNode(String procedure, List<Value> arguments, StatementClauses extras) implements StatementNode {

    @Override
    public StatementKind kind() {
        return StatementKind.CALL;
    }

    /** It gives the statement its name, and is no stored table. */
    @Override
    public TableRef mainTable() {
        return TableRef.derived(TableRef.Origin.SUBQUERY, procedure, null);
    }

    @Override
    public CallNode withExtras(StatementClauses other) {
        return new CallNode(procedure, arguments, other);
    }

    @Override
    public void describe(Shape shape) {
        shape.token(StatementKind.CALL);
        shape.token(procedure);
        shape.number(arguments.size());
        arguments.forEach(argument -> argument.describe(shape));
        extras.describe(shape);
    }
}
