package dev.rowloom.internal.build;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.Variable;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Lists;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.statement.Sql;
import dev.rowloom.statement.StatementKind;
import dev.rowloom.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What inserts, updates and deletes share. Each subclass shows the part that its interface has.
 *
 * @param <W> the public interface of the subclass
 */
abstract class WriteBuilder<W> {

    final DefaultQueryConnection connection;
    final WriteNode node;

    WriteBuilder(DefaultQueryConnection connection, WriteNode node) {
        this.connection = connection;
        this.node = node;
    }

    static WriteNode start(StatementKind kind, Table<?> table) {
        TableRef target = Parts.table(table);
        if (target.relation() != null) {
            throw new QueryDefinitionException("The relation " + target + " cannot be written. Write to the table "
                    + target.qualifiedName() + " itself.");
        }
        return WriteNode.of(kind, target);
    }

    abstract W with(WriteNode other);

    public final <T> W set(Expr<T> column, @Nullable T value) {
        Column target = writable(column);
        if (value == null && !target.type().optional()) {
            throw new QueryDefinitionException("The column " + target + " is required, so it cannot be set to null."
                    + " Use setIfNotNull(..) to leave it out, or declare its type optional().");
        }
        return assign(target, Values.of(value, target.type()));
    }

    public final <T> W set(Expr<T> column, Expr<T> value) {
        Column target = writable(column);
        Node given = Parts.node(value);
        Expression.requireSameKind(target.type(), given.type());
        return assign(target, given);
    }

    public final W setNull(Expr<?> column) {
        return setNullOf(column);
    }

    private <T> W setNullOf(Expr<T> column) {
        return set(column, (T) null);
    }

    public final <T> W setIfNotNull(Expr<T> column, @Nullable T value) {
        writable(column);
        return value == null ? with(node) : set(column, value);
    }

    public final W where(Condition condition) {
        return with(node.withWhere(Operation.and(node.where(), Parts.node(condition))));
    }

    public final W allowingNoWhere() {
        return with(node.allowingNoWhere());
    }

    public final <T> W bind(Variable<T, ?> variable, @Nullable T value) {
        return with(node.withExtras(NamedVariable.bind(node.extras(), variable, value)));
    }

    public final W named(String name) {
        return with(node.withExtras(Customized.named(node.extras(), name)));
    }

    public Sql toSql() {
        return connection.toSql(node);
    }

    final long execute() {
        return connection.pipeline().write(connection.customized(node));
    }

    final Column ownColumn(Expr<?> expression) {
        Node given = Marked.unwrap(Parts.node(expression));
        if (given instanceof Column column && column.table().equals(node.mainTable())) {
            return column;
        }
        throw new QueryDefinitionException(
                (given instanceof Column other ? other.toString() : "A computed value") + " is not a column of "
                        + node.mainTable() + ", which this statement writes. Use a column of that table.");
    }

    private Column writable(Expr<?> expression) {
        Column column = ownColumn(expression);
        if (column.role() == Column.Role.COMPUTED) {
            throw new QueryDefinitionException(
                    "The database computes the column " + column + ", so it cannot be set. Leave it out.");
        }
        return column;
    }

    private W assign(Column column, Node value) {
        WriteNode.Assignment assignment = new WriteNode.Assignment(column, value);
        List<WriteNode.Assignment> before = node.assignments();
        int earlier = Lists.map(before, WriteNode.Assignment::column).indexOf(column);
        return with(node.withAssignments(
                earlier < 0 ? Lists.append(before, assignment) : Lists.replace(before, earlier, assignment)));
    }
}
