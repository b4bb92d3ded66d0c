package dev.rowloom.codegen.internal.catalog;

import dev.rowloom.codegen.CodegenException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.internal.dialect.Engine;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one engine's description of its tables. Each subclass asks the engine itself, because JDBC's metadata lacks the
 * labels of enums, and shows a partial index as unique.
 */
public abstract class Catalog {

    /** Takes one row of a query. */
    interface RowHandler {
        void accept(ResultSet row) throws SQLException;
    }

    private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z_]\\w*");

    final Connection connection;
    private final Engine engine;

    Catalog(Connection connection, Dialect dialect) {
        this.connection = connection;
        this.engine = Engine.of(dialect);
    }

    /** Reads these schemas, or the connection's own if none is given. */
    public static Schema read(Connection connection, List<String> wanted) throws SQLException {
        Catalog catalog = of(connection);
        String own = catalog.defaultSchema();
        List<String> schemas;
        if (!wanted.isEmpty()) {
            List<String> known = catalog.schemas();
            schemas = wanted.stream().map(name -> find(name, known)).distinct().toList();
        } else if (own != null) {
            schemas = List.of(own);
        } else {
            throw new CodegenException("The connection has no schema of its own. Name one in the url, or set schemas.");
        }
        List<StoredTable> tables = new ArrayList<>();
        for (String schema : schemas) {
            TableCollector collector = new TableCollector(schema);
            catalog.collect(schema, collector);
            tables.addAll(collector.tables());
        }
        return new Schema(own, schemas, tables, catalog::declared);
    }

    private static Catalog of(Connection connection) throws SQLException {
        DatabaseMetaData database = connection.getMetaData();
        Engine engine = Engine.detect(database.getDatabaseProductName(), database.getDatabaseProductVersion());
        Catalog catalog = engine == null
                ? null
                : switch (engine.dialect()) {
                    case POSTGRESQL -> new PostgreSqlCatalog(connection);
                    case MYSQL, MARIADB -> new MySqlCatalog(connection, engine.dialect());
                    case SQLITE -> new SqliteCatalog(connection);
                    case H2 -> new H2Catalog(connection);
                    case ORACLE, SQL_SERVER -> null;
                };
        if (catalog == null) {
            throw new CodegenException("The generator cannot read " + database.getDatabaseProductName()
                    + ", only PostgreSQL, MySQL, MariaDB, SQLite and H2. Give it scripts that H2 can run, or write the"
                    + " classes by hand.");
        }
        return catalog;
    }

    private static String find(String schema, List<String> known) {
        List<String> matches = known.contains(schema)
                ? List.of(schema)
                : known.stream().filter(schema::equalsIgnoreCase).toList();
        if (matches.size() != 1) {
            throw new CodegenException("There is no schema \"" + schema + "\". Use one of: "
                    + String.join(", ", new TreeSet<>(known)) + ".");
        }
        return matches.get(0);
    }

    abstract @Nullable String defaultSchema() throws SQLException;

    abstract List<String> schemas() throws SQLException;

    abstract void collect(String schema, TableCollector tables) throws SQLException;

    /** Returns the stored name that a name with no quotes stands for. */
    String folded(String name) {
        return name;
    }

    /** Returns a plain name if that reaches the stored one, so that it also suits other engines, and else an exact one. */
    final String declared(String stored) {
        if (PLAIN_NAME.matcher(stored).matches()) {
            for (String name : List.of(stored.toLowerCase(Locale.ROOT), stored)) {
                boolean reserved = engine.identifier(name).startsWith("\"");
                if (stored.equals(reserved ? name : folded(name))) {
                    return name;
                }
            }
        }
        return '"' + stored.replace("\"", "\"\"") + '"';
    }

    final String declared(String schema, String name, @Nullable String defaultSchema) {
        return (schema.equals(defaultSchema) ? "" : declared(schema) + ".") + declared(name);
    }

    final void query(String sql, List<String> parameters, RowHandler handler) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.size(); i++) {
                statement.setString(i + 1, parameters.get(i));
            }
            forEach(statement.executeQuery(), handler);
        }
    }

    final List<String> strings(String sql, String... parameters) throws SQLException {
        List<String> values = new ArrayList<>();
        query(sql, List.of(parameters), row -> values.add(text(row, 1)));
        return values;
    }

    static void forEach(ResultSet rows, RowHandler handler) throws SQLException {
        try (rows) {
            while (rows.next()) {
                handler.accept(rows);
            }
        }
    }

    /** Returns a value, with the empty text for null. */
    static String text(ResultSet row, int column) throws SQLException {
        return Objects.requireNonNullElse(row.getString(column), "");
    }
}
