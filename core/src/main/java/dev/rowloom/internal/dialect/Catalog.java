package dev.rowloom.internal.dialect;

import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Lists;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an engine tells about its tables, and which of Rowloom's types each of its own can hold. */
public abstract class Catalog {

    /** An integer column would round a decimal or a double that is written to it. */
    static final Set<Kind> INTEGERS = Set.of(Kind.INT, Kind.BIGINT);

    // The most digits of which every number fits.
    private static final int INT_DIGITS = 9;
    private static final int BIGINT_DIGITS = 18;

    private static final Pattern LITERAL = Pattern.compile("'((?:[^']|'')*+)'");

    /**
     * A table that exists.
     *
     * @param sql its name as a statement has it
     */
    public record Place(
            Connection connection, String sql, @Nullable String schema, String name) {

        public static Place of(Connection connection, Engine engine, String declared) {
            List<String> parts = Names.parts(declared);
            int last = parts.size() - 1;
            return new Place(
                    connection,
                    String.join(".", Lists.map(parts, engine::identifier)),
                    last > 0 ? Names.unquoted(parts.get(last - 1)) : null,
                    Names.unquoted(parts.get(last)));
        }

        /** Returns the first column of a query. */
        List<String> ask(String query, @Nullable String... values) throws SQLException {
            try (PreparedStatement statement = connection.prepareStatement(query)) {
                for (int i = 0; i < values.length; i++) {
                    statement.setString(i + 1, values[i]);
                }
                try (ResultSet rows = statement.executeQuery()) {
                    List<String> answers = new ArrayList<>();
                    while (rows.next()) {
                        answers.add(rows.getString(1));
                    }
                    return answers;
                }
            }
        }
    }

    Catalog() {}

    public static Catalog of(Dialect dialect) {
        return switch (dialect) {
            case POSTGRESQL -> new PostgreSqlCatalog();
            case MYSQL, MARIADB -> new MySqlCatalog();
            case SQLITE -> new SqliteCatalog();
            case H2 -> new H2Catalog();
            case ORACLE, SQL_SERVER ->
                throw new UnsupportedFeatureException(
                        "Rowloom cannot verify a schema on " + dialect + ". Turn verify-schema off for it.");
        };
    }

    /** Tells whether a query failed because its schema, table or column does not exist. */
    public abstract boolean isMissing(SQLException failure);

    /** Tells whether it is something other than a plain table, so that its columns have no constraints. */
    public abstract boolean isView(Place table) throws SQLException;

    /** Describes a column, given the metadata of a query that selects only that. */
    public abstract StoredColumn describe(Place table, String column, ResultSetMetaData selected) throws SQLException;

    /** A double would round any decimal, and an integer cannot be read from one that has a fraction. */
    static Set<Kind> ofDecimal(ResultSetMetaData selected) throws SQLException {
        int digits = selected.getPrecision(1);
        if (digits == 0 || digits > BIGINT_DIGITS || selected.getScale(1) != 0) {
            return Set.of(Kind.DECIMAL);
        }
        return digits <= INT_DIGITS ? Set.of(Kind.INT, Kind.BIGINT, Kind.DECIMAL) : Set.of(Kind.BIGINT, Kind.DECIMAL);
    }

    static boolean isNullable(ResultSetMetaData selected) throws SQLException {
        return selected.isNullable(1) != ResultSetMetaData.columnNoNulls;
    }

    /** Describes a column of an engine whose enum types have no name, and list their labels as in enum('a','b'). */
    static StoredColumn withInlineEnum(String type, boolean nullable, Set<Kind> kinds) {
        if (!type.regionMatches(true, 0, "enum", 0, 4)) {
            return new StoredColumn(type, nullable, null, declared -> kinds.contains(declared.kind()));
        }
        List<String> labels = LITERAL.matcher(type)
                .results()
                .map(label -> label.group(1).replace("''", "'"))
                .toList();
        return new StoredColumn(type, nullable, labels, declared -> declared.labels() != null);
    }
}
