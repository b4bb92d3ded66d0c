package dev.rowloom.internal.dialect.postgresql;

import dev.rowloom.internal.codec.Codec;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Types;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Binds and reads PostgreSQL's arrays, with each element as exact as a single value. The driver's own way shifts times. */
final class PostgreSqlArrays {

    /** In the result set of an array, the first column is the index. */
    private static final int ELEMENT = 2;

    private PostgreSqlArrays() {}

    static Codec codec(Codec.Reader element, boolean allowsNulls) {
        return new Codec(
                Types.OTHER,
                (statement, index, list) -> statement.setObject(index, literal((List<?>) list), Types.OTHER),
                (row, index) -> {
                    Array array = row.getArray(index);
                    return array == null ? null : read(array, element, allowsNulls);
                });
    }

    private static List<@Nullable Object> read(Array array, Codec.Reader element, boolean allowsNulls)
            throws SQLException {
        List<@Nullable Object> elements = new ArrayList<>();
        try (ResultSet rows = array.getResultSet()) {
            while (rows.next()) {
                if (elements.isEmpty() && rows.getMetaData().getColumnType(ELEMENT) == Types.ARRAY) {
                    throw new SQLDataException("The array has several dimensions, and arrayOf(..) reads one");
                }
                Object value = element.read(rows, ELEMENT);
                if (value == null && !allowsNulls) {
                    throw new SQLDataException("The array has a null element. Declare it as arrayOf(type.optional())");
                }
                elements.add(value);
            }
        }
        return Collections.<@Nullable Object>unmodifiableList(elements);
    }

    static String literal(List<?> elements) {
        StringJoiner literal = new StringJoiner(",", "{", "}");
        for (Object element : elements) {
            literal.add(
                    element == null
                            ? "NULL"
                            : '"' + text(element).replace("\\", "\\\\").replace("\"", "\\\"") + '"');
        }
        return literal.toString();
    }

    private static String text(Object element) {
        if (element instanceof byte[] bytes) {
            return "\\x" + HexFormat.of().formatHex(bytes);
        }
        return element instanceof TemporalAccessor ? PostgreSqlTimes.text(element) : element.toString();
    }
}
