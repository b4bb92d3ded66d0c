package dev.rowloom.internal.build;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.Sql;
import dev.rowloom.statement.Update;
import dev.rowloom.statement.UpdateCustomization;
import java.util.function.UnaryOperator;

/** An update. */
final class UpdateBuilder extends WriteBuilder<Update> implements Update {

    UpdateBuilder(DefaultQueryConnection connection, WriteNode node) {
        super(connection, node);
    }

    @Override
    Update with(WriteNode other) {
        return new UpdateBuilder(connection, other);
    }

    @Override
    public Update customizeQuery(UnaryOperator<UpdateCustomization> customization) {
        return with(node.withExtras(Customized.apply(new Customized.OfUpdate(node), customization)));
    }

    @Override
    public Sql toSql() {
        if (node.assignments().isEmpty()) {
            throw new QueryDefinitionException(
                    "Query \"" + node.name() + "\" sets no column, so it has no SQL. Call set(..).");
        }
        return super.toSql();
    }

    @Override
    public long executeUpdate() {
        return node.assignments().isEmpty() ? 0 : execute();
    }
}
