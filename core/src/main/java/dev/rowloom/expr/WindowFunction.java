package dev.rowloom.expr;

/**
 * A function that has a value only over a window.
 *
 * <p>Only Rowloom implements it.
 *
 * @param <E> the kind of expression
 */
public interface WindowFunction<E extends Expr<?>> {

    /**
     * Returns its value for each row, which can be selected and sorted by. To filter or group by it, select it in a
     * subquery that is used as a table. Every function but {@code rowNumber} needs a window with an order.
     */
    E over(WindowSpec window);
}
