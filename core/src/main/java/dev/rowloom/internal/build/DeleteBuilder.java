package dev.rowloom.internal.build;

import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.Delete;
import dev.rowloom.statement.DeleteCustomization;
import java.util.function.UnaryOperator;

/** A delete. */
final class DeleteBuilder extends WriteBuilder<Delete> implements Delete {

    DeleteBuilder(DefaultQueryConnection connection, WriteNode node) {
        super(connection, node);
    }

    @Override
    Delete with(WriteNode other) {
        return new DeleteBuilder(connection, other);
    }

    @Override
    public Delete customizeQuery(UnaryOperator<DeleteCustomization> customization) {
        return with(node.withExtras(Customized.apply(new Customized.OfDelete(node), customization)));
    }

    @Override
    public long executeDelete() {
        return execute();
    }
}
