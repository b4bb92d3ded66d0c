package dev.rowloom.statement;

import dev.rowloom.RowCountException;
import java.util.List;
import java.util.Optional;

/**
 * A write that gives a result for each row that it writes. Outside a transaction it is committed, and it may then stay
 * written even though reading a result fails.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <R> what each row is read as
 */
public interface Returning<R> {

    /** Runs the write and returns its rows in a new list. */
    List<R> executeMany();

    /**
     * Runs the write and returns its only row.
     *
     * @throws RowCountException if there is no row, or more than one, and then nothing of the write stays
     */
    R executeOne();

    /**
     * Runs the write and returns its row. The result is empty if there is none, or if its one value is null.
     *
     * @throws RowCountException if there is more than one row, and then nothing of the write stays
     */
    Optional<R> executeNoneOrOne();
}
