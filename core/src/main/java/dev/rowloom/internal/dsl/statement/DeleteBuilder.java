package dev.rowloom.internal.dsl.statement;

import dev.rowloom.internal.dsl.connection.DefaultQueryConnection;
import dev.rowloom.internal.write.WriteJob;
import dev.rowloom.statement.Delete;
import dev.rowloom.statement.DeleteCustomization;
import dev.rowloom.table.Table;
import java.util.function.UnaryOperator;

/** A delete. */
public final class DeleteBuilder extends WriteBuilder<Delete> implements Delete {

    public DeleteBuilder(DefaultQueryConnection connection, Table<?> table, WriteJob job) {
        super(connection, table, job);
    }

    @Override
    Delete changed(WriteJob other) {
        return new DeleteBuilder(connection, table, other);
    }

    @Override
    public Delete customizeQuery(UnaryOperator<DeleteCustomization> customization) {
        return changed(job.node().withExtras(Customized.apply(new Customized.OfDelete(job.node()), customization)));
    }

    @Override
    public long executeDelete() {
        return execute();
    }
}
