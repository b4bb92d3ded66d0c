package dev.rowloom.codegen.internal.catalog;

import dev.rowloom.codegen.internal.catalog.StoredColumn.Fill;
import dev.rowloom.dialect.Dialect;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** H2 2. The queries are in upper case, which suits every setting of how names are folded. */
final class H2Catalog extends Catalog {

    private static final String TABLES = """
            SELECT TABLE_NAME, TABLE_TYPE LIKE '%VIEW', REMARKS FROM INFORMATION_SCHEMA.TABLES
            WHERE TABLE_SCHEMA = ? AND TABLE_TYPE <> 'SYNONYM'""";

    private static final String COLUMNS = """
            SELECT TABLE_NAME, COLUMN_NAME, DATA_TYPE, IS_NULLABLE, COLUMN_DEFAULT, IDENTITY_GENERATION, IS_GENERATED,
                   REMARKS, DOMAIN_SCHEMA, DOMAIN_NAME, DTD_IDENTIFIER, NUMERIC_PRECISION, NUMERIC_SCALE
            FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_SCHEMA = ? ORDER BY ORDINAL_POSITION""";

    private static final String LABELS = """
            SELECT OBJECT_NAME, ENUM_IDENTIFIER, VALUE_NAME FROM INFORMATION_SCHEMA.ENUM_VALUES
            WHERE OBJECT_SCHEMA = ? AND OBJECT_TYPE = 'TABLE' ORDER BY CAST(VALUE_ORDINAL AS INTEGER)""";

    private static final String DOMAIN_DEFAULTS =
            "SELECT DOMAIN_SCHEMA, DOMAIN_NAME, DOMAIN_DEFAULT FROM INFORMATION_SCHEMA.DOMAINS";

    private final DatabaseMetaData metaData;
    private final boolean upperCase;
    private final boolean lowerCase;
    private final String defaultSchema;
    private final Map<List<String>, String> domainDefaults = new HashMap<>();

    H2Catalog(Connection connection) throws SQLException {
        super(connection, Dialect.H2);
        this.metaData = connection.getMetaData();
        this.upperCase = metaData.storesUpperCaseIdentifiers();
        this.lowerCase = metaData.storesLowerCaseIdentifiers();
        this.defaultSchema = connection.getSchema();
    }

    @Override
    String defaultSchema() {
        return defaultSchema;
    }

    @Override
    List<String> schemas() throws SQLException {
        return strings("SELECT SCHEMA_NAME FROM INFORMATION_SCHEMA.SCHEMATA");
    }

    @Override
    String folded(String name) {
        if (upperCase) {
            return name.toUpperCase(Locale.ROOT);
        }
        return lowerCase ? name.toLowerCase(Locale.ROOT) : name;
    }

    @Override
    void collect(String schema, TableCollector tables) throws SQLException {
        List<String> in = List.of(schema);
        Map<List<String>, List<String>> labels = new HashMap<>();
        query(
                LABELS,
                in,
                row -> labels.computeIfAbsent(List.of(text(row, 1), text(row, 2)), key -> new ArrayList<>())
                        .add(text(row, 3)));
        query(DOMAIN_DEFAULTS, List.of(), row -> domainDefaults.put(List.of(text(row, 1), text(row, 2)), text(row, 3)));
        query(TABLES, in, row -> tables.table(text(row, 1), row.getBoolean(2), text(row, 3)));
        query(COLUMNS, in, row -> tables.column(text(row, 1), column(schema, row, labels)));
        // H2 has no partial index, and would build its catalog anew for each row of a join.
        for (String table : tables.names()) {
            SortedMap<Integer, String> key = new TreeMap<>();
            forEach(metaData.getPrimaryKeys(null, schema, table), row -> key.put(row.getInt(5), text(row, 4)));
            key.values().forEach(column -> tables.uniqueColumn(table, "", true, column));
            forEach(
                    metaData.getIndexInfo(null, schema, table, true, true),
                    row -> tables.uniqueColumn(table, text(row, 6), false, text(row, 9)));
            forEach(
                    metaData.getImportedKeys(null, schema, table),
                    row -> tables.reference(
                            table, text(row, 12), text(row, 8), text(row, 2), text(row, 3), text(row, 4)));
        }
    }

    private StoredColumn column(String schema, ResultSet row, Map<List<String>, List<String>> labels)
            throws SQLException {
        String base = text(row, 3).toLowerCase(Locale.ROOT);
        String domain = text(row, 10);
        StoredType type = scalar(base);
        if (base.equals("enum")) {
            String home = domain.isEmpty() ? schema : text(row, 9);
            String name = domain.isEmpty() ? text(row, 1) + "_" + text(row, 2) : domain;
            List<String> own = labels.getOrDefault(List.of(text(row, 1), text(row, 11)), List.of());
            type = new StoredType.Enumeration(home, name, declared(home, name, defaultSchema), own);
        }
        String initial =
                text(row, 5).isEmpty() ? domainDefaults.getOrDefault(List.of(text(row, 9), domain), "") : text(row, 5);
        Fill fill;
        if (text(row, 7).equals("ALWAYS")) {
            fill = Fill.COMPUTED;
        } else if (!text(row, 6).isEmpty()) {
            fill = text(row, 6).equals("ALWAYS") ? Fill.ALWAYS_GENERATED : Fill.GENERATED;
        } else {
            fill = Fill.ofDefault(initial, initial.matches("(?is)NEXT VALUE FOR .*|NEXTVAL\\(.*"), type);
        }
        List<String> names = new ArrayList<>(domain.isEmpty() ? List.of(base) : List.of(domain, base));
        if (base.equals("numeric")) {
            names.add("numeric(" + text(row, 12) + "," + text(row, 13) + ")");
        }
        return new StoredColumn(text(row, 2), names, type, text(row, 4).equals("YES"), fill, text(row, 8));
    }

    private static StoredType scalar(String name) {
        return switch (name) {
            case "tinyint", "smallint", "integer" -> StoredType.of(Builtin.INT);
            case "bigint" -> StoredType.of(Builtin.BIGINT);
            case "numeric", "decfloat" -> StoredType.of(Builtin.DECIMAL);
            case "real" -> StoredType.SINGLE_PRECISION;
            case "double precision" -> StoredType.of(Builtin.DOUBLE);
            case "character", "character varying", "character large object", "varchar_ignorecase" ->
                StoredType.of(Builtin.STRING);
            case "boolean" -> StoredType.of(Builtin.BOOLEAN);
            case "date" -> StoredType.of(Builtin.LOCAL_DATE);
            case "time" -> StoredType.of(Builtin.LOCAL_TIME);
            case "timestamp" -> StoredType.of(Builtin.LOCAL_DATE_TIME);
            case "timestamp with time zone" -> StoredType.of(Builtin.INSTANT);
            case "uuid" -> StoredType.of(Builtin.UUID_TYPE);
            case "binary", "binary varying", "binary large object" -> StoredType.of(Builtin.BYTES);
            case "json" -> StoredType.of(Builtin.JSON);
            default -> StoredType.UNKNOWN;
        };
    }
}
