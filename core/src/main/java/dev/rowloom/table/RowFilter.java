package dev.rowloom.table;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.dsl.table.RuleSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Hides rows from every statement of the connections that it is registered with: from joins, subqueries, lists, counts,
 * updates, deletes and upserts. A table is known by its schema and name, whatever class or alias declares it. Raw SQL
 * that names a filtered table is refused. What a procedure, a view or a trigger does is not filtered.
 *
 * <pre>{@code
 * RowFilter onlyReleased = RowFilter.where(ALBUM, album -> album.released.isNotNull());
 * QueryConnection shop = QueryConnection.builder(dataSource).rowFilter(onlyReleased).build();
 * }</pre>
 *
 * <p>An upsert that would update a hidden row fails as a duplicate key. A statement opts out with {@code
 * withoutRowFilter(..)}.
 *
 * <p>Only Rowloom implements it.
 */
public interface RowFilter {

    /**
     * Shows only the rows that pass a condition, such as those that are not marked as deleted. Inserts and new values
     * are not checked.
     *
     * @param condition is called for each statement that uses the table, on its thread. It must not be skipped, and it
     *     sees other tables with none of their filters
     */
    static <T extends Table<T>> RowFilter where(T table, Function<T, Condition> condition) {
        return RuleSet.where(table, condition);
    }

    /**
     * Keeps each tenant to its own rows. An insert gets the current tenant, and a write that sets another is refused.
     * Text is compared exactly, whatever the column's collation. A foreign key to a row that is not the tenant's fails as for
     * a missing row. Any other table with a column of the same name is refused until it has a rule or is {@link #shared}.
     *
     * @param current is called for each statement that uses one of the tables, on its thread. If it gives null, or a
     *     text that is empty or ends in a space, the statement fails with a {@link dev.rowloom.TenantException}
     * @param columns the column that holds the tenant, in each of the tables
     */
    @SafeVarargs
    @SuppressWarnings("varargs") // the array is only read
    static <V> RowFilter tenant(Supplier<? extends @Nullable V> current, Expr<V>... columns) {
        return RuleSet.tenant(current, Arrays.asList(columns));
    }

    /**
     * Keeps tenants apart as {@link #tenant} does, in every table whose class declares a column of this name, unless it is
     * {@link #shared}. A table that has the column only in the database is refused.
     */
    static <V> RowFilter tenantByColumn(Supplier<? extends @Nullable V> current, String column, SqlType<V, ?> type) {
        return RuleSet.tenantByColumn(current, column, type);
    }

    /** Says that all tenants may see these tables, though they have a tenant's column. Rules that name them still apply. */
    static RowFilter shared(Table<?>... tables) {
        return RuleSet.shared(List.of(tables));
    }

    /** Returns a filter of this one and another, so that a statement can opt out of both, or of either. */
    RowFilter and(RowFilter other);
}
