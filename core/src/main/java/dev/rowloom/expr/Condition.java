package dev.rowloom.expr;

/**
 * A boolean expression, which can filter, join, or be selected.
 *
 * <pre>{@code
 * Condition wanted = ALBUM.title.containsInsensitiveIfValue(text).and(ALBUM.released.ge(2000));
 * }</pre>
 *
 * <p>A <em>skipped</em> condition is neither true nor false. It vanishes from AND and from OR, its negation is
 * skipped, and a {@code where} that is skipped is not written. It has no value, so selecting it or using it as an
 * operand is refused.
 *
 * <p>Only Rowloom implements it.
 */
public interface Condition extends Expr<Boolean> {

    /** Tests that both hold. */
    Condition and(Condition other);

    /** Tests that at least one holds. */
    Condition or(Condition other);

    /** Tests that this is false. As in SQL, the negation of null is null. */
    Condition negate();

    /** Returns this condition if the flag is set, and a skipped one otherwise. */
    Condition onlyWhen(boolean flag);

    /** Gives true in place of this condition if it is skipped. */
    Condition trueWhenNoValue();

    /** Gives false in place of this condition if it is skipped. */
    Condition falseWhenNoValue();

    @Override
    Condition valueWhenNull(Boolean value);

    @Override
    Condition valueWhenNull(Expr<Boolean> other);

    @Override
    Condition nullIfValue(Boolean value);

    @Override
    Condition nullIfValue(Expr<Boolean> other);

    @Override
    Condition asRequired();

    @Override
    Condition asOptional();

    @Override
    Condition asRequiredInOptionalObject();
}
