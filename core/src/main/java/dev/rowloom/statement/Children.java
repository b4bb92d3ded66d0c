package dev.rowloom.statement;

import dev.rowloom.RowCountException;
import dev.rowloom.expr.Expr;
import dev.rowloom.table.Table;
import java.util.Collection;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Inserts, updates and deletes the rows of a {@code hasMany} relation. Their foreign key is always set to the parent.
 * Records are matched to columns as by {@link Insert#set(Object)}.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <T> the table of the children
 */
public interface Children<T extends Table<T>> {

    /** Leaves properties, which each record must have, out of the records, such as a reference back to the parent. */
    Children<T> ignoring(String... names);

    /** Inserts a child for each record. */
    NestedWrite add(Collection<?> records);

    /** Inserts a child for each item, with the values that the function sets. */
    <S> NestedWrite add(Collection<? extends S> items, BiFunction<Assignments, S, Assignments> row);

    /** Deletes those of the parent's children that have one of the values in a column. */
    <K> NestedWrite remove(Function<T, ? extends Expr<K>> key, Collection<? extends K> values);

    /**
     * Makes the records the parent's only children. A child whose key a record has is updated, the other children are
     * deleted, and the other records are inserted. A generated key that no child of this parent has fails the write with
     * a {@link RowCountException}. Most engines check a unique constraint after each row, so children cannot swap
     * the values of one.
     *
     * @param key a column that tells the children of one parent apart
     */
    NestedWrite replace(Function<T, ? extends Expr<?>> key, Collection<?> records);

    /** Replaces as {@link #replace(Function, Collection)} does, with the values that the function sets for each item. */
    <S> NestedWrite replace(
            Function<T, ? extends Expr<?>> key,
            Collection<? extends S> items,
            BiFunction<Assignments, S, Assignments> row);
}
