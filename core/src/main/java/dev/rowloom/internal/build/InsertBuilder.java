package dev.rowloom.internal.build;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.internal.tree.Adapter;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.InsertCustomization;
import java.util.function.UnaryOperator;

/** An insert. */
final class InsertBuilder extends WriteBuilder<Insert> implements Insert {

    InsertBuilder(DefaultQueryConnection connection, WriteNode node) {
        super(connection, node);
    }

    @Override
    Insert with(WriteNode other) {
        return new InsertBuilder(connection, other);
    }

    @Override
    public Insert customizeQuery(UnaryOperator<InsertCustomization> customization) {
        return with(node.withExtras(Customized.apply(new Customized.OfInsert(node), customization)));
    }

    @Override
    public long executeInsert() {
        return execute();
    }

    @Override
    @SuppressWarnings("unchecked") // the column was an Expr<K>
    public <K> K executeInsertReturningKey(Expr<K> key) {
        Column column = ownColumn(key);
        if (column.role() != Column.Role.GENERATED_KEY) {
            throw new QueryDefinitionException(
                    "The column " + column
                            + " is not a generated key, so an insert cannot return it. Declare it with generatedPrimaryKey(..).");
        }
        Object stored = connection.pipeline().insertReturningKey(connection.customized(node.returning(column)));
        Adapter adapter = column.type().adapter();
        return (K) (adapter == null ? stored : adapter.read().apply(stored));
    }
}
