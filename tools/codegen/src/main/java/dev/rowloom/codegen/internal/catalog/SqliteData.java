package dev.rowloom.codegen.internal.catalog;

import dev.rowloom.spi.catalog.CatalogColumn;
import dev.rowloom.spi.catalog.CatalogTable;
import dev.rowloom.spi.catalog.CatalogType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Chooses types by the rows of a SQLite database, where the name of a column's type promises little. */
public final class SqliteData {

    /** The type of a boolean that Rails wrote. */
    public static final CatalogType IN_WORDS = new CatalogType.Native("t or f");

    private SqliteData() {}

    /** Returns the table with a long for each integer that needs 64 bits, and with the words of each boolean that is all t and f. */
    static CatalogTable retyped(Connection connection, CatalogTable table) throws SQLException {
        List<CatalogColumn> columns = new ArrayList<>();
        for (CatalogColumn column : table.columns()) {
            CatalogType type = column.type();
            String constant = type instanceof CatalogType.Scalar scalar && !table.view() ? scalar.constant() : "";
            if (constant.equals("INT")
                    && holds(
                            connection,
                            table,
                            column,
                            "max(typeof(v) = 'integer' and v not between -2147483648 and 2147483647)")) {
                type = new CatalogType.Scalar("BIGINT", null);
            } else if (constant.equals("BOOLEAN") && holds(connection, table, column, "min(v in ('t', 'f'))")) {
                type = IN_WORDS;
            }
            columns.add(new CatalogColumn(
                    column.name(), type, column.typeNames(), column.nullable(), column.fill(), column.comment()));
        }
        return new CatalogTable(
                table.schema(),
                table.name(),
                table.view(),
                table.comment(),
                columns,
                table.primaryKey(),
                table.uniqueKeys(),
                table.foreignKeys());
    }

    private static boolean holds(Connection connection, CatalogTable table, CatalogColumn column, String test)
            throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("select " + test + " from (select " + quoted(column.name())
                        + " as v from " + quoted(table.name()) + ")")) {
            return row.next() && row.getBoolean(1);
        }
    }

    private static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }
}
