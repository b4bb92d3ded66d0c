package dev.rowloom.internal.dialect.sqlite;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.internal.catalog.StoredColumn;
import dev.rowloom.internal.codec.Codec;
import dev.rowloom.internal.codec.SqliteDecimals;
import dev.rowloom.internal.dialect.GuardError;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.type.Kind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.UnaryOperator;

/** What SQLite needs to treat a decimal as other engines do. It holds one as a double, or in a text column as it is given. */
public final class SqliteDecimalForms {

    /** A number with the 15 digits that are read of it. */
    public static final String AS_READ = "rowloom_decimal({0})";

    /** A text or a number that is compared with others by all its digits. */
    public static final String BY_DIGITS = "(rowloom_digits({0}) collate rowloom_digits)";

    private SqliteDecimalForms() {}

    /** Tells whether a column keeps a number as the text that it is given, by SQLite's rules of affinity. */
    public static boolean keepsText(StoredColumn column) {
        return column.spelling().base().matches("|any|(?!.*int).*(char|clob|text|blob).*");
    }

    /** Returns the template that rounds a computed value to a numeric column's scale. */
    public static String rounding(StoredColumn column) {
        Integer scale = column.spelling().scale();
        return "rowloom_decimal({0}, " + scale + ")";
    }

    /** Returns what does the same to a bound value, and refuses one that the column would not give back. */
    public static UnaryOperator<Object> fitting(Column declared, StoredColumn column) {
        String refusal = "The column " + declared + " cannot take this value: " + GuardError.LONG_DECIMAL.explanation();
        return value -> {
            BigDecimal fitted =
                    SqliteDecimals.fitted((BigDecimal) value, column.spelling().scale(), column.kind() != Kind.DOUBLE);
            if (fitted == null) {
                throw new UnsupportedFeatureException(refusal);
            }
            return fitted;
        };
    }

    public static Object lowestReadAs(Object value) {
        return SqliteDecimals.lowestReadAs((BigDecimal) value);
    }

    public static Object highestReadAs(Object value) {
        return SqliteDecimals.highestReadAs((BigDecimal) value);
    }

    /** Returns a codec that reads a value with at least its column's scale, which SQLite does not store. */
    public static Codec padded(Codec codec, int scale) {
        return codec.withReader((row, index) -> codec.reader().read(row, index) instanceof BigDecimal value
                ? value.setScale(Math.max(scale, value.scale()), RoundingMode.UNNECESSARY)
                : null);
    }
}
