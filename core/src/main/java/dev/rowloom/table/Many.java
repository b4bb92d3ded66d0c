package dev.rowloom.table;

import dev.rowloom.expr.Condition;
import java.util.function.Function;

/**
 * A relation to any number of rows. Since it multiplies rows, it is joined only on request.
 *
 * @param <T> the target table
 */
public interface Many<T extends Table<T>> {

    /** Narrows the relation to the targets that pass the condition. Repeats are AND-ed. */
    Many<T> where(Function<T, Condition> condition);

    /** Returns the target as a table, to join with no {@code on} or to select from in a subquery. */
    T table();

    /** Returns the target as a table under an alias, so that the relation can be joined more than once. */
    T as(String alias);
}
