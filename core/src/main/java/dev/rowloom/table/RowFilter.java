package dev.rowloom.table;

import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.internal.build.RuleSet;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Hides rows from every statement of the connections that it is registered with: from joins, subqueries, lists, counts,
 * updates, deletes and upserts. A table is known by its name, whatever class or alias declares it. A table that is only
 * named in the text of a fragment is not filtered, and neither is what a procedure, a view or a trigger does.
 *
 * <p>An upsert that would update a hidden row fails as a duplicate key. A statement opts out with {@code
 * withoutRowFilter(..)}.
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
     * Text is compared exactly, whatever the column's collation.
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

    /** Returns a filter of this one and another, so that a statement can opt out of both, or of either. */
    RowFilter and(RowFilter other);
}
