package dev.rowloom.codegen.internal.catalog;

import dev.rowloom.codegen.internal.catalog.StoredColumn.Fill;
import dev.rowloom.dialect.Dialect;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;

/** SQLite 3.37 and later, where a column's type is any text that its author chose. */
final class SqliteCatalog extends Catalog {

    private static final String TABLES = """
            select name, type = 'view' from pragma_table_list
            where schema = 'main' and type <> 'shadow' and name not like 'sqlite!_%' escape '!'""";

    /** A primary key with no index of its own is the rowid. */
    private static final String COLUMNS = """
            select name, type, "notnull", dflt_value, hidden > 1,
                   pk > 0 and not exists (select 1 from pragma_index_list(?) where origin = 'pk')
            from pragma_table_xinfo(?) where hidden <> 1 order by cid""";

    private static final String UNIQUE_KEYS = """
            select i.name, c.name from pragma_index_list(?) i, pragma_index_info(i.name) c
            where i."unique" and not i.partial order by c.seqno""";

    /** A foreign key keeps its target in the case that it was written in, and may leave out the columns. */
    private static final String FOREIGN_KEYS = """
            select ?, f.id, f."from", 'main', t.name, c.name
            from pragma_foreign_key_list(?) f
            join sqlite_master t on t.type = 'table' and t.name = f."table" collate nocase
            left join pragma_table_xinfo(t.name) c
              on case when f."to" is null then c.pk = f.seq + 1 else c.name = f."to" collate nocase end
            order by f.seq""";

    SqliteCatalog(Connection connection) {
        super(connection, Dialect.SQLITE);
    }

    @Override
    String defaultSchema() {
        return "main";
    }

    @Override
    List<String> schemas() {
        return List.of(defaultSchema());
    }

    @Override
    void collect(String schema, TableCollector tables) throws SQLException {
        query(TABLES, List.of(), row -> tables.table(text(row, 1), row.getBoolean(2), ""));
        for (String table : tables.names()) {
            if (!collectColumns(table, tables)) {
                continue;
            }
            for (String column : strings("select name from pragma_table_xinfo(?) where pk > 0 order by pk", table)) {
                tables.uniqueColumn(table, "", true, column);
            }
            query(UNIQUE_KEYS, List.of(table), row -> tables.uniqueColumn(table, text(row, 1), false, text(row, 2)));
            query(FOREIGN_KEYS, List.of(table, table), tables::reference);
        }
    }

    /** Returns false for a view whose table is gone, or a virtual table whose module is. It is reported as empty. */
    private boolean collectColumns(String table, TableCollector tables) throws SQLException {
        try {
            query(COLUMNS, List.of(table, table), row -> tables.column(table, column(row)));
            return true;
        } catch (SQLException e) {
            if (String.valueOf(e.getMessage()).contains("no such ")) {
                return false;
            }
            throw e;
        }
    }

    private static StoredColumn column(ResultSet row) throws SQLException {
        String full = text(row, 2).toLowerCase(Locale.ROOT);
        String name = full.replaceAll("\\s*\\(.*\\)", "").replaceAll("\\s+", " ");
        Fill fill;
        if (row.getBoolean(5)) {
            fill = Fill.COMPUTED;
        } else if (row.getBoolean(6)) {
            fill = Fill.GENERATED;
        } else {
            fill = text(row, 4).isEmpty() || text(row, 4).equalsIgnoreCase("null") ? Fill.NONE : Fill.DEFAULT;
        }
        return new StoredColumn(text(row, 1), List.of(name, full), scalar(name), !row.getBoolean(3), fill, "");
    }

    /** Names are taken whole. By SQLite's own rule a point is an integer, and a string is a number. */
    private static StoredType scalar(String name) {
        return switch (name) {
            case "int", "integer", "tinyint", "smallint", "mediumint", "int2", "int4" -> StoredType.of(Builtin.INT);
            case "bigint", "int8", "unsigned big int", "int unsigned", "integer unsigned", "bigint unsigned" ->
                StoredType.of(Builtin.BIGINT);
            case "numeric", "decimal" -> StoredType.of(Builtin.DECIMAL);
            case "real", "float", "double", "double precision" -> StoredType.of(Builtin.DOUBLE);
            case "boolean", "bool" -> StoredType.of(Builtin.BOOLEAN);
            case "date" -> StoredType.of(Builtin.LOCAL_DATE);
            case "time" -> StoredType.of(Builtin.LOCAL_TIME);
            case "datetime", "timestamp", "timestamp without time zone" -> StoredType.of(Builtin.LOCAL_DATE_TIME);
            case "timestamptz", "timestamp with time zone" -> StoredType.of(Builtin.INSTANT);
            case "uuid" -> StoredType.of(Builtin.UUID_TYPE);
            case "blob", "binary", "varbinary", "bytea" -> StoredType.of(Builtin.BYTES);
            case "json" -> StoredType.of(Builtin.JSON);
            case "", "any" -> new StoredType.Unsupported("SQLite does not say what it holds");
            default ->
                name.matches(".*(char|clob|text).*") && !name.contains("int")
                        ? StoredType.of(Builtin.STRING)
                        : StoredType.UNKNOWN;
        };
    }
}
