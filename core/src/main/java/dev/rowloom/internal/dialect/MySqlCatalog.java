package dev.rowloom.internal.dialect;

import dev.rowloom.internal.tree.Kind;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import java.util.Set;

/** The tables of MySQL and MariaDB. Types come from the server, since both drivers call an enum a char. */
final class MySqlCatalog extends Catalog {

    /** An unknown database, column or table. */
    private static final Set<Integer> MISSING = Set.of(1049, 1054, 1146);

    @Override
    public boolean isMissing(SQLException failure) {
        return MISSING.contains(failure.getErrorCode());
    }

    @Override
    public boolean isView(Place table) throws SQLException {
        return !table.ask(
                        "select 1 from information_schema.tables where table_schema = coalesce(?, database())"
                                + " and table_name = ? and table_type like '%VIEW'",
                        table.schema(), table.name())
                .isEmpty();
    }

    @Override
    public StoredColumn describe(Place table, String column, ResultSetMetaData selected) throws SQLException {
        String type = selected.getColumnTypeName(1); // for a column that is not listed, such as MariaDB's row_end
        boolean nullable = isNullable(selected);
        try (Statement statement = table.connection().createStatement();
                ResultSet columns = statement.executeQuery("show columns from " + table.sql())) {
            while (columns.next()) {
                if (columns.getString("Field").equalsIgnoreCase(column)) {
                    type = columns.getString("Type");
                    nullable = columns.getString("Null").equals("YES");
                }
            }
        }
        return withInlineEnum(type, nullable, kindsOf(type.toLowerCase(Locale.ROOT), selected));
    }

    private static Set<Kind> kindsOf(String type, ResultSetMetaData selected) throws SQLException {
        boolean unsigned = type.contains("unsigned");
        return switch (type.split("[( ]", 2)[0]) {
            case "tinyint", "smallint", "mediumint" -> Set.of(Kind.INT, Kind.BIGINT, Kind.BOOLEAN);
            case "int" -> unsigned ? Set.of(Kind.BIGINT, Kind.BOOLEAN) : Set.of(Kind.INT, Kind.BIGINT, Kind.BOOLEAN);
            case "bit" -> type.equals("bit(1)") ? Set.of(Kind.BOOLEAN) : Set.of(Kind.BYTES, Kind.BIGINT);
            case "year" -> Set.of(Kind.INT, Kind.BIGINT);
            // Only a decimal holds every unsigned one, but generated keys, and what refers to them, are longs.
            case "bigint" -> unsigned ? Set.of(Kind.BIGINT, Kind.DECIMAL) : Set.of(Kind.BIGINT);
            case "decimal" -> ofDecimal(selected);
            case "float", "double" -> Set.of(Kind.DOUBLE);
            case "char", "varchar", "tinytext", "text", "mediumtext", "longtext" ->
                Set.of(Kind.STRING, Kind.JSON, Kind.UUID);
            case "json" -> Set.of(Kind.JSON, Kind.STRING);
            case "uuid" -> Set.of(Kind.UUID, Kind.STRING);
            case "date" -> Set.of(Kind.LOCAL_DATE);
            case "time" -> Set.of(Kind.LOCAL_TIME);
            case "datetime", "timestamp" -> Set.of(Kind.LOCAL_DATE_TIME, Kind.INSTANT);
            case "binary", "varbinary", "tinyblob", "blob", "mediumblob", "longblob" -> Set.of(Kind.BYTES);
            default -> Set.of(Kind.STRING, Kind.BYTES);
        };
    }
}
