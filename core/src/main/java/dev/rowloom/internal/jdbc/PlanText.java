package dev.rowloom.internal.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.StringJoiner;

/** Reads the answer to an {@code explain}. */
final class PlanText {

    private PlanText() {}

    /** Returns a line for each row, of its last column. */
    static String read(ResultSet rows) throws SQLException {
        try (rows) {
            int last = rows.getMetaData().getColumnCount();
            StringJoiner lines = new StringJoiner("\n");
            while (rows.next()) {
                lines.add(rows.getString(last));
            }
            return lines.toString();
        }
    }
}
