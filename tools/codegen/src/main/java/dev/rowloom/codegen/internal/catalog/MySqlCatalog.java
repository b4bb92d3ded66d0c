package dev.rowloom.codegen.internal.catalog;

import dev.rowloom.codegen.internal.catalog.StoredColumn.Fill;
import dev.rowloom.dialect.Dialect;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** MySQL and MariaDB. */
final class MySqlCatalog extends Catalog {

    private static final String TABLES = """
            select table_name, table_type like '%VIEW', table_comment from information_schema.tables
            where table_schema = ? and table_type not in ('SEQUENCE', 'TEMPORARY')""";

    private static final String COLUMNS = """
            select table_name, column_name, data_type, column_type, is_nullable, column_default, extra, column_comment
            from information_schema.columns where table_schema = ? order by ordinal_position""";

    private static final String UNIQUE_KEYS = """
            select table_name, index_name, column_name from information_schema.statistics
            where table_schema = ? and non_unique = 0 order by seq_in_index""";

    private static final String FOREIGN_KEYS = """
            select table_name, constraint_name, column_name,
                   referenced_table_schema, referenced_table_name, referenced_column_name
            from information_schema.key_column_usage
            where table_schema = ? and referenced_table_name is not null order by ordinal_position""";

    /** MariaDB's json is a longtext with this check. */
    private static final String CHECKS =
            "select table_name, check_clause from information_schema.check_constraints where constraint_schema = ?";

    private static final Pattern LABEL = Pattern.compile("'((?:[^']++|'')*+)'");

    private final boolean mariaDb;

    MySqlCatalog(Connection connection, Dialect dialect) {
        super(connection, dialect);
        this.mariaDb = dialect == Dialect.MARIADB;
    }

    @Override
    @Nullable
    String defaultSchema() throws SQLException {
        String database = strings("select database()").get(0);
        return database.isEmpty() ? null : database;
    }

    @Override
    List<String> schemas() throws SQLException {
        return strings("select schema_name from information_schema.schemata");
    }

    @Override
    void collect(String schema, TableCollector tables) throws SQLException {
        List<String> in = List.of(schema);
        Set<List<String>> checks = new HashSet<>();
        if (mariaDb) {
            query(
                    CHECKS,
                    in,
                    row -> checks.add(List.of(text(row, 1), text(row, 2).replace('"', '`'))));
        }
        query(TABLES, in, row -> tables.table(text(row, 1), row.getBoolean(2), row.getBoolean(2) ? "" : text(row, 3)));
        query(COLUMNS, in, row -> tables.column(text(row, 1), column(schema, row, checks)));
        query(
                UNIQUE_KEYS,
                in,
                row -> tables.uniqueColumn(
                        text(row, 1), text(row, 2), text(row, 2).equals("PRIMARY"), text(row, 3)));
        query(FOREIGN_KEYS, in, tables::reference);
    }

    private StoredColumn column(String schema, ResultSet row, Set<List<String>> checks) throws SQLException {
        String table = text(row, 1);
        String name = text(row, 2);
        String full = text(row, 4);
        String base = text(row, 3).toLowerCase(Locale.ROOT);
        List<String> names;
        StoredType type;
        if (base.equals("enum")) {
            names = List.of(base);
            type = enumeration(schema, table + "_" + name, full);
        } else if (base.equals("longtext") && checks.contains(List.of(table, "json_valid(`" + name + "`)"))) {
            names = List.of("json");
            type = StoredType.of(Builtin.JSON);
        } else {
            // The width alone makes these two a truth value, so an override of other tinyints must not take them.
            boolean flag = full.equals("tinyint(1)") || full.equals("bit(1)");
            String signed = base + (full.matches("[^']* unsigned.*") ? " unsigned" : "");
            names = flag ? List.of(full) : List.of(signed, full);
            type = flag ? StoredType.of(Builtin.BOOLEAN) : scalar(signed);
        }
        Fill fill = fill(row);
        if (fill == Fill.GENERATED && base.equals("bigint")) {
            // Also an unsigned one: MySQL returns only an integer key, and reading a value past a long is an error.
            type = StoredType.of(Builtin.BIGINT);
        }
        return new StoredColumn(name, names, type, text(row, 5).equals("YES"), fill, text(row, 8));
    }

    private Fill fill(ResultSet row) throws SQLException {
        String extra = text(row, 7).toLowerCase(Locale.ROOT);
        if (extra.contains("virtual generated") || extra.contains("stored generated")) {
            return Fill.COMPUTED;
        }
        if (extra.contains("auto_increment")) {
            return Fill.GENERATED;
        }
        String initial = row.getString(6);
        return initial == null || (mariaDb && initial.equals("NULL")) ? Fill.NONE : Fill.DEFAULT;
    }

    private StoredType enumeration(String schema, String name, String definition) {
        if (definition.contains("?")) {
            return new StoredType.Unsupported(
                    "the catalog shows a ? in a label, which can stand for another character");
        }
        List<String> labels = LABEL.matcher(definition)
                .results()
                .map(label -> label.group(1).replace("''", "'"))
                .toList();
        return new StoredType.Enumeration(schema, name, declared(name), labels);
    }

    private static StoredType scalar(String name) {
        if (name.equals("int unsigned") || name.equals("bigint unsigned")) {
            return StoredType.of(name.startsWith("int") ? Builtin.BIGINT : Builtin.DECIMAL);
        }
        return switch (name.replace(" unsigned", "")) {
            case "tinyint", "smallint", "mediumint", "int", "year" -> StoredType.of(Builtin.INT);
            case "bigint" -> StoredType.of(Builtin.BIGINT);
            case "decimal" -> StoredType.of(Builtin.DECIMAL);
            case "float" -> StoredType.SINGLE_PRECISION;
            case "double" -> StoredType.of(Builtin.DOUBLE);
            case "char", "varchar", "tinytext", "text", "mediumtext", "longtext" -> StoredType.of(Builtin.STRING);
            case "date" -> StoredType.of(Builtin.LOCAL_DATE);
            case "time" ->
                new StoredType.Scalar(
                        Builtin.LOCAL_TIME, "it can also hold a duration, and MariaDB's driver reads 25:30 as 01:30");
            case "datetime" -> StoredType.of(Builtin.LOCAL_DATE_TIME);
            case "timestamp" ->
                new StoredType.Scalar(
                        Builtin.LOCAL_DATE_TIME,
                        "the server shifts it to the connection's time_zone. If that is always UTC, INSTANT is right");
            case "uuid" -> StoredType.of(Builtin.UUID_TYPE);
            case "binary", "varbinary", "tinyblob", "blob", "mediumblob", "longblob" -> StoredType.of(Builtin.BYTES);
            case "json" -> StoredType.of(Builtin.JSON);
            default -> StoredType.UNKNOWN;
        };
    }
}
