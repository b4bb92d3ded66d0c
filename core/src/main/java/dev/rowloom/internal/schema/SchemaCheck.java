package dev.rowloom.internal.schema;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.internal.build.Parts;
import dev.rowloom.internal.dialect.Catalog;
import dev.rowloom.internal.dialect.Engine;
import dev.rowloom.internal.dialect.StoredColumn;
import dev.rowloom.internal.dialect.Trait;
import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Column;
import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Labels;
import dev.rowloom.internal.tree.TableRef;
import dev.rowloom.internal.tree.ValueType;
import dev.rowloom.table.Table;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds tables and columns by selecting no rows from them, so that names resolve exactly as in any statement. */
public final class SchemaCheck {

    private record Declaration(String table, List<Column> columns, List<ValueType> types) {}

    private static final Set<Kind> NUMBERS = Set.of(Kind.INT, Kind.BIGINT, Kind.DECIMAL, Kind.DOUBLE);

    private final Connection connection;
    private final Engine engine;
    private final Catalog catalog;
    private final Set<String> differences = new TreeSet<>();

    private SchemaCheck(Connection connection, Dialect dialect) {
        this.connection = connection;
        this.engine = Engine.of(dialect);
        this.catalog = Catalog.of(dialect);
    }

    /**
     * Returns one sentence for each difference, sorted. Customized tables and those of constant rows are passed over.
     *
     * @param connection one with no transaction open, since a missing table would abort that
     */
    public static List<String> differences(
            Connection connection, Dialect dialect, Collection<? extends Table<?>> tables) throws SQLException {
        SchemaCheck check = new SchemaCheck(connection, dialect);
        Set<Declaration> seen = new HashSet<>();
        boolean autoCommit = connection.getAutoCommit();
        connection.setAutoCommit(true);
        try {
            for (Table<?> table : tables) {
                TableRef ref = Parts.table(table);
                List<ValueType> types = ref.columns().stream().map(Column::type).toList();
                if (ref.customization() == null
                        && seen.add(new Declaration(ref.qualifiedName(), ref.columns(), types))) {
                    check.compare(ref);
                }
            }
        } finally {
            connection.setAutoCommit(autoCommit);
        }
        return List.copyOf(check.differences);
    }

    private void compare(TableRef table) throws SQLException {
        Catalog.Place place = Catalog.Place.of(connection, engine, table.qualifiedName());
        try (Statement probe = connection.createStatement()) {
            if (select(probe, "1", place) == null) {
                differences.add(table.qualifiedName() + ": the table is missing.");
                return;
            }
            boolean view = catalog.isView(place);
            for (Column column : table.columns()) {
                // With its table, or SQLite would take a quoted name that is unknown for a text.
                ResultSet empty = select(probe, "t." + engine.identifier(column.name()), place);
                if (empty == null) {
                    report(column, "the column is missing.");
                } else {
                    StoredColumn stored = catalog.describe(place, Names.unquoted(column.name()), empty.getMetaData());
                    compareType(column, stored, view || fitsItsTarget(column, stored, place, empty.getMetaData()));
                    compareNulls(column, view ? null : stored.nullable());
                }
            }
        }
    }

    /** Returns null if the table or the column is missing. The result lasts until the statement is used again. */
    private @Nullable ResultSet select(Statement probe, String what, Catalog.Place table) throws SQLException {
        try {
            return probe.executeQuery("select " + what + " from " + table.sql() + " t where 1 = 0");
        } catch (SQLException e) {
            if (catalog.isMissing(e)) {
                return null;
            }
            throw e;
        }
    }

    private static boolean areNumbers(ValueType declared, StoredColumn stored) {
        return NUMBERS.contains(declared.kind())
                && NUMBERS.stream().map(ValueType::of).anyMatch(stored.fits());
    }

    /** A foreign key holds only the values of its target, so it may be declared with that one's type of number. */
    private boolean fitsItsTarget(Column column, StoredColumn stored, Catalog.Place table, ResultSetMetaData selected)
            throws SQLException {
        boolean mayDiffer = engine.has(Trait.FOREIGN_KEY_TYPES_MAY_DIFFER);
        if (!mayDiffer || stored.fits().test(column.type()) || !areNumbers(column.type(), stored)) {
            return false;
        }
        try (ResultSet keys = connection.getMetaData().getImportedKeys(null, null, selected.getTableName(1));
                Statement probe = connection.createStatement()) {
            String schema = table.schema() != null ? table.schema() : connection.getSchema();
            while (keys.next()) {
                if (keys.getString("FKCOLUMN_NAME").equals(selected.getColumnName(1))
                        && keys.getString("FKTABLE_SCHEM").equalsIgnoreCase(schema)) {
                    String key = keys.getString("PKCOLUMN_NAME");
                    String owner = keys.getString("PKTABLE_SCHEM");
                    String name = keys.getString("PKTABLE_NAME");
                    Catalog.Place target =
                            new Catalog.Place(connection, quoted(owner) + "." + quoted(name), owner, name);
                    ResultSet empty = select(probe, quoted(key), target);
                    if (empty != null
                            && catalog.describe(target, key, empty.getMetaData())
                                    .fits()
                                    .test(column.type())) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** With {@code anyNumber}, numbers are not told apart: the engine chooses how wide a view's counts and sums are. */
    private void compareType(Column column, StoredColumn stored, boolean anyNumber) {
        ValueType type = column.type();
        if (!stored.fits().test(type) && !(anyNumber && areNumbers(type, stored))) {
            report(column, "it is declared as " + type.storage() + ", but its type is " + stored.type() + ".");
            return;
        }
        Labels declared = Objects.requireNonNullElse(type.element(), type).labels();
        List<String> known = stored.labels();
        if (declared != null && known != null && !known.containsAll(declared.texts())) {
            List<String> absent = declared.texts().stream()
                    .filter(text -> !known.contains(text))
                    .toList();
            report(column, "its enum type lacks the labels " + absent + ".");
        }
    }

    private void compareNulls(Column column, @Nullable Boolean nullable) {
        ValueType type = column.type();
        // MariaDB cannot mark a computed column as not null.
        if (nullable == null || nullable == type.optional() || column.role() == Column.Role.COMPUTED) {
            return;
        }
        if (nullable) {
            report(column, "it is declared as required, but can hold null. Add optional(), or make it not null.");
        } else if (!type.isDocument()) { // which needs optional() for JSON's own null
            report(column, "it is declared as optional, but is not null. Remove optional(), or let it hold null.");
        }
    }

    private void report(Column column, String difference) {
        differences.add(column.table().qualifiedName() + "." + column.name() + ": " + difference);
    }
}
