package dev.rowloom.internal.write;

import dev.rowloom.internal.catalog.StoredTable;
import dev.rowloom.internal.catalog.UniqueIndexes;
import dev.rowloom.internal.filter.TenantColumn;
import dev.rowloom.internal.list.Lists;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.ConflictKey;
import dev.rowloom.internal.tree.Keys;
import dev.rowloom.internal.tree.Node;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.Operator;
import dev.rowloom.internal.tree.Skipped;
import dev.rowloom.internal.tree.StatementClauses;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.type.ValueType;
import dev.rowloom.statement.StatementKind;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The unique index by which the missing targets of links are made, and found again.
 *
 * @param rows the condition of a partial one, outside which a row is no target
 * @param expression the SQL that it has in place of the column, such as {@code lower(name)}, or null
 */
record TargetIndex(ConflictKey key, Node rows, @Nullable String expression) {

    /** Looks for an index of the column, and then of an expression of it. Either may have the tenant's column too. */
    static TargetIndex of(Writer writer, StatementClauses extras, Column by) {
        WriteNode insert = WriteNode.of(StatementKind.INSERT, by.table()).withExtras(extras.locking(null));
        UnaryOperator<Map<Column, Node>> filler = TenantColumn.filler(writer.rowRules(), insert);
        List<ConflictKey.Term> tenants = ConflictKey.of(
                        filler == null
                                ? List.of()
                                : List.copyOf(filler.apply(Map.of()).keySet()))
                .terms();
        StoredTable table = writer.factsOf(insert);
        for (boolean isExpression : table == null ? List.<Boolean>of() : List.of(false, true)) {
            List<ConflictKey.Term> own = List.of(new ConflictKey.Term(List.of(by), isExpression, List.of()));
            for (List<ConflictKey.Term> terms : List.of(own, Lists.concat(own, tenants))) {
                ConflictKey key = new ConflictKey(terms, null, false);
                List<StoredTable.Index> found = UniqueIndexes.of(Objects.requireNonNull(table), key);
                if (!found.isEmpty()) {
                    StoredTable.Definition index = found.get(0).definition();
                    Node rows = index.predicate().isEmpty()
                            ? Skipped.CONDITION
                            : UniqueIndexes.applied(index.predicate(), List.of(), column -> column, ValueType.BOOLEAN);
                    return new TargetIndex(
                            key, rows, isExpression ? index.expressions().get(0) : null);
                }
            }
        }
        return plain(by);
    }

    static TargetIndex plain(Column by) {
        return new TargetIndex(ConflictKey.of(List.of(by)), Skipped.CONDITION, null);
    }

    /** Tests that a row has a key, as the index compares them. */
    Node same(Column by, Object stored) {
        String sql = Objects.requireNonNull(expression);
        Node value = Keys.value(stored, by);
        return Operation.test(
                Operator.EQ,
                UniqueIndexes.applied(
                        sql, List.of(by), column -> column, by.type().stored()),
                UniqueIndexes.applied(
                        sql, List.of(by), column -> value, by.type().stored()));
    }
}
