package dev.rowloom.internal.dsl.statement;

import dev.rowloom.QueryDefinitionException;
import dev.rowloom.expr.Expr;
import dev.rowloom.internal.dsl.Unwrap;
import dev.rowloom.internal.dsl.expr.Expression;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Marked;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.Values;
import dev.rowloom.internal.write.SetByName;
import dev.rowloom.statement.Assignments;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The values of one row, for the columns of one table. */
record AssignmentList(TableRef table, Map<Column, Node> values) implements Assignments {

    static AssignmentList empty(TableRef table) {
        return new AssignmentList(table, Map.of());
    }

    /** Returns the values that a user's function sets. */
    static Map<Column, Node> madeBy(TableRef table, UnaryOperator<Assignments> function) {
        return Unwrap.own(function.apply(empty(table)), AssignmentList.class, "result of the function").values;
    }

    static <S> List<Map<Column, Node>> rows(
            TableRef table, Collection<? extends S> items, BiFunction<Assignments, S, Assignments> row) {
        return items.stream()
                .<Map<Column, Node>>map(item -> new SetByName(madeBy(table, blank -> row.apply(blank, item))))
                .toList();
    }

    static Column ownColumn(TableRef table, Expr<?> expression) {
        Node given = Marked.unwrap(Unwrap.node(expression));
        if (given instanceof Column column && column.table().equals(table)) {
            return column;
        }
        throw new QueryDefinitionException((given instanceof Column other ? other.toString() : "A computed value")
                + " is not a column of " + table + ", which this statement writes. Use a column of that table.");
    }

    @Override
    public <T> AssignmentList set(Expr<T> column, @Nullable T value) {
        return setValue(writable(column), value);
    }

    @Override
    public <T> AssignmentList set(Expr<T> column, Expr<T> value) {
        Column target = writable(column);
        Node given = Unwrap.node(value);
        Expression.requireSameKind(target.type(), given.type());
        return with(target, given);
    }

    @Override
    public AssignmentList setNull(Expr<?> column) {
        return setValue(writable(column), null);
    }

    @Override
    public <T> AssignmentList setIfNotNull(Expr<T> column, @Nullable T value) {
        Column target = writable(column);
        return value == null ? this : setValue(target, value);
    }

    private AssignmentList setValue(Column target, @Nullable Object value) {
        if (value == null && !target.type().optional()) {
            throw new QueryDefinitionException("The column " + target + " is required, so it cannot be set to null."
                    + " Use setIfNotNull(..) to leave it out, or declare its type optional().");
        }
        return with(target, Values.of(value, target.type()));
    }

    AssignmentList withAll(Map<Column, Node> more) {
        Map<Column, Node> all = new LinkedHashMap<>(values);
        all.putAll(more);
        return new AssignmentList(table, all);
    }

    private AssignmentList with(Column column, Node value) {
        return withAll(Map.of(column, value));
    }

    private Column writable(Expr<?> expression) {
        Column column = ownColumn(table, expression);
        if (column.role() == Column.Role.COMPUTED) {
            throw new QueryDefinitionException(
                    "The database computes the column " + column + ", so it cannot be set. Leave it out.");
        }
        return column;
    }
}
