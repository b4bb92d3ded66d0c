package dev.rowloom.expr;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import org.jspecify.annotations.Nullable;

/**
 * A text expression. Whether a plain operator ignores case is up to the engine and the column's collation. The
 * {@code Insensitive} twins ignore case, and keep accents apart, on every engine.
 *
 * <p>Only Rowloom implements it.
 */
public interface TextExpr extends Expr<String> {

    /** Appends text. The result is null if this is. */
    TextExpr concat(String text);

    /** Appends text. The result is null if either side is. */
    TextExpr concat(Expr<String> text);

    /** Appends text, unless that is null or empty. */
    default TextExpr concatIfValue(@Nullable String text) {
        return text == null || text.isEmpty() ? this : concat(text);
    }

    /** Converts to lower case, also outside ASCII. */
    TextExpr toLowerCase();

    /** Converts to upper case, also outside ASCII. */
    TextExpr toUpperCase();

    /** Removes spaces from both ends. */
    TextExpr trim();

    /** Removes spaces from the start. */
    TextExpr trimLeft();

    /** Removes spaces from the end. */
    TextExpr trimRight();

    /** Returns the code points from an index, which counts from 0 and must not be negative. Past the end it is empty. */
    TextExpr substring(int begin);

    /** Returns the code points from {@code begin} to before {@code end}, or as many of them as there are. */
    TextExpr substring(int begin, int end);

    /** Does what {@link #substring(int)} does, and takes a negative index for 0. */
    TextExpr substring(Expr<Integer> begin);

    /** Does what {@link #substring(int, int)} does, and takes a negative index for 0. */
    TextExpr substring(Expr<Integer> begin, Expr<Integer> end);

    /** Returns how many code points come before the text's first occurrence, or -1. Case and accents always count. */
    NumberExpr<Integer> indexOf(String text);

    /** Returns how many code points come before the text's first occurrence, or -1. Case and accents always count. */
    NumberExpr<Integer> indexOf(Expr<String> text);

    /** Replaces every occurrence of a literal text. Case and accents always count, and the empty text occurs nowhere. */
    TextExpr replace(String text, String replacement);

    /** Replaces every occurrence of a literal text, as {@link #replace(String, String)} does. */
    TextExpr replace(Expr<String> text, Expr<String> replacement);

    /**
     * Fills the start up to a length in code points. A longer text is never cut.
     *
     * @param fill one code point
     */
    TextExpr padLeft(int length, String fill);

    /** Fills the end, as {@link #padLeft} fills the start. */
    TextExpr padRight(int length, String fill);

    /** Reads digits with an optional sign. It is null for any other text, and outside the range of an integer. */
    NumberExpr<Integer> asInt();

    /** Reads digits with an optional sign. It is null for any other text, and outside the range of a long. */
    NumberExpr<Long> asLong();

    /** Reads digits with an optional sign and fraction, as in {@code -1.50}. It is null for any other text. */
    NumberExpr<BigDecimal> asDecimal();

    /** Reads {@code yyyy-MM-dd}. It is null for any other text, and for a day that does not exist. */
    TimeExpr<LocalDate> asLocalDate();

    /** Reads {@code HH:mm:ss}, with up to six digits of fraction. It is null for any other text. */
    TimeExpr<LocalTime> asLocalTime();

    /** Reads a date and a time in those forms, with a {@code T} or a space between. It is null for any other text. */
    TimeExpr<LocalDateTime> asLocalDateTime();

    /** Counts Unicode code points, so an emoji counts once. */
    NumberExpr<Integer> length();

    /** Tests equality, ignoring case. */
    Condition eqInsensitive(String text);

    /** Tests equality, ignoring case. */
    Condition eqInsensitive(Expr<String> text);

    /** Tests {@code eqInsensitive(text)}, or is skipped. */
    Condition eqInsensitiveIfValue(@Nullable String text);

    /** Negates {@code eqInsensitive(text)}. */
    default Condition neInsensitive(String text) {
        return eqInsensitive(text).negate();
    }

    /** Negates {@code eqInsensitive(text)}, or is skipped. */
    default Condition neInsensitiveIfValue(@Nullable String text) {
        return eqInsensitiveIfValue(text).negate();
    }

    /** Tests this against a LIKE pattern, where a backslash escapes {@code %}, {@code _} and itself. */
    Condition like(String pattern);

    /** Tests this against a LIKE pattern, where a backslash escapes {@code %}, {@code _} and itself. */
    Condition like(Expr<String> pattern);

    /** Tests {@code like(pattern)}, or is skipped. */
    Condition likeIfValue(@Nullable String pattern);

    /** Negates {@code like(pattern)}. */
    default Condition notLike(String pattern) {
        return like(pattern).negate();
    }

    /** Negates {@code like(pattern)}, or is skipped. */
    default Condition notLikeIfValue(@Nullable String pattern) {
        return likeIfValue(pattern).negate();
    }

    /** Tests {@code like(pattern)}, ignoring case. */
    Condition likeInsensitive(String pattern);

    /** Tests {@code like(pattern)}, ignoring case. */
    Condition likeInsensitive(Expr<String> pattern);

    /** Tests {@code likeInsensitive(pattern)}, or is skipped. */
    Condition likeInsensitiveIfValue(@Nullable String pattern);

    /** Negates {@code likeInsensitive(pattern)}. */
    default Condition notLikeInsensitive(String pattern) {
        return likeInsensitive(pattern).negate();
    }

    /** Negates {@code likeInsensitive(pattern)}, or is skipped. */
    default Condition notLikeInsensitiveIfValue(@Nullable String pattern) {
        return likeInsensitiveIfValue(pattern).negate();
    }

    /** Tests that this starts with the text, which is literal. */
    Condition startsWith(String text);

    /** Tests that this starts with the text, which is literal. */
    Condition startsWith(Expr<String> text);

    /** Tests {@code startsWith(text)}, or is skipped. */
    Condition startsWithIfValue(@Nullable String text);

    /** Negates {@code startsWith(text)}. */
    default Condition notStartsWith(String text) {
        return startsWith(text).negate();
    }

    /** Negates {@code startsWith(text)}, or is skipped. */
    default Condition notStartsWithIfValue(@Nullable String text) {
        return startsWithIfValue(text).negate();
    }

    /** Tests {@code startsWith(text)}, ignoring case. */
    Condition startsWithInsensitive(String text);

    /** Tests {@code startsWith(text)}, ignoring case. */
    Condition startsWithInsensitive(Expr<String> text);

    /** Tests {@code startsWithInsensitive(text)}, or is skipped. */
    Condition startsWithInsensitiveIfValue(@Nullable String text);

    /** Negates {@code startsWithInsensitive(text)}. */
    default Condition notStartsWithInsensitive(String text) {
        return startsWithInsensitive(text).negate();
    }

    /** Negates {@code startsWithInsensitive(text)}, or is skipped. */
    default Condition notStartsWithInsensitiveIfValue(@Nullable String text) {
        return startsWithInsensitiveIfValue(text).negate();
    }

    /** Tests that this ends with the text, which is literal. */
    Condition endsWith(String text);

    /** Tests that this ends with the text, which is literal. */
    Condition endsWith(Expr<String> text);

    /** Tests {@code endsWith(text)}, or is skipped. */
    Condition endsWithIfValue(@Nullable String text);

    /** Negates {@code endsWith(text)}. */
    default Condition notEndsWith(String text) {
        return endsWith(text).negate();
    }

    /** Negates {@code endsWith(text)}, or is skipped. */
    default Condition notEndsWithIfValue(@Nullable String text) {
        return endsWithIfValue(text).negate();
    }

    /** Tests {@code endsWith(text)}, ignoring case. */
    Condition endsWithInsensitive(String text);

    /** Tests {@code endsWith(text)}, ignoring case. */
    Condition endsWithInsensitive(Expr<String> text);

    /** Tests {@code endsWithInsensitive(text)}, or is skipped. */
    Condition endsWithInsensitiveIfValue(@Nullable String text);

    /** Negates {@code endsWithInsensitive(text)}. */
    default Condition notEndsWithInsensitive(String text) {
        return endsWithInsensitive(text).negate();
    }

    /** Negates {@code endsWithInsensitive(text)}, or is skipped. */
    default Condition notEndsWithInsensitiveIfValue(@Nullable String text) {
        return endsWithInsensitiveIfValue(text).negate();
    }

    /** Tests that this contains the text, which is literal. */
    Condition contains(String text);

    /** Tests that this contains the text, which is literal. */
    Condition contains(Expr<String> text);

    /** Tests {@code contains(text)}, or is skipped. */
    Condition containsIfValue(@Nullable String text);

    /** Negates {@code contains(text)}. */
    default Condition notContains(String text) {
        return contains(text).negate();
    }

    /** Negates {@code contains(text)}, or is skipped. */
    default Condition notContainsIfValue(@Nullable String text) {
        return containsIfValue(text).negate();
    }

    /** Tests {@code contains(text)}, ignoring case. */
    Condition containsInsensitive(String text);

    /** Tests {@code contains(text)}, ignoring case. */
    Condition containsInsensitive(Expr<String> text);

    /** Tests {@code containsInsensitive(text)}, or is skipped. */
    Condition containsInsensitiveIfValue(@Nullable String text);

    /** Negates {@code containsInsensitive(text)}. */
    default Condition notContainsInsensitive(String text) {
        return containsInsensitive(text).negate();
    }

    /** Negates {@code containsInsensitive(text)}, or is skipped. */
    default Condition notContainsInsensitiveIfValue(@Nullable String text) {
        return containsInsensitiveIfValue(text).negate();
    }

    @Override
    TextExpr valueWhenNull(String value);

    @Override
    TextExpr valueWhenNull(Expr<String> other);

    @Override
    TextExpr nullIfValue(String value);

    @Override
    TextExpr nullIfValue(Expr<String> other);

    @Override
    TextExpr filter(Condition condition);

    @Override
    TextExpr over(WindowSpec window);

    @Override
    TextExpr asRequired();

    @Override
    TextExpr asOptional();

    @Override
    TextExpr asRequiredInOptionalObject();
}
