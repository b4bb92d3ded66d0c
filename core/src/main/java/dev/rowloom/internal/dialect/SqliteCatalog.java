package dev.rowloom.internal.dialect;

import dev.rowloom.internal.tree.Kind;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** SQLite's tables. A column holds any value, but the name of its type decides how values are converted and compared. */
final class SqliteCatalog extends Catalog {

    private static final String COLUMN = " from pragma_table_xinfo(?, ?) where name = ? collate nocase";

    private static final Set<Kind> ANY = EnumSet.complementOf(EnumSet.of(Kind.ARRAY));
    private static final Set<Kind> NUMBERS = Set.of(Kind.INT, Kind.BIGINT, Kind.DECIMAL, Kind.DOUBLE, Kind.BOOLEAN);
    private static final Set<Kind> TEXTS = Set.of(
            Kind.STRING, Kind.JSON, Kind.UUID, Kind.LOCAL_DATE, Kind.LOCAL_TIME, Kind.LOCAL_DATE_TIME, Kind.INSTANT);

    @Override
    public boolean isMissing(SQLException failure) {
        String reason = String.valueOf(failure.getMessage());
        return reason.contains("(no such table: ") || reason.contains("(no such column: ");
    }

    @Override
    public boolean isView(Place table) throws SQLException {
        return table.ask(
                        "select 1 from pragma_table_list where name = ? collate nocase and type = 'table'",
                        table.name())
                .isEmpty();
    }

    @Override
    public StoredColumn describe(Place table, String column, ResultSetMetaData selected) throws SQLException {
        List<String> types = table.ask("select type" + COLUMN, table.name(), table.schema(), column);
        if (types.isEmpty()) { // the rowid
            return new StoredColumn("integer", false, null, declared -> NUMBERS.contains(declared.kind()));
        }
        // A key is not marked as not null unless its table says so, though an integer key cannot be null.
        List<String> marks = table.ask(
                "select \"notnull\"" + COLUMN + " and (pk = 0 or \"notnull\")", table.name(), table.schema(), column);
        String type = types.get(0).toLowerCase(Locale.ROOT);
        // A view calls a computed column, or one that it takes from a column with no type, a blob.
        Set<Kind> kinds = type.equals("blob") && isView(table) ? ANY : kindsOf(type);
        return new StoredColumn(
                type,
                marks.isEmpty() ? null : marks.get(0).equals("0"),
                null,
                declared -> kinds.contains(declared.kind()));
    }

    /** In the order of SQLite's rules of affinity. Any other name, such as datetime or uuid, leaves such text as it is. */
    private static Set<Kind> kindsOf(String type) {
        if (type.contains("int")) {
            return NUMBERS;
        }
        if (type.matches(".*(char|clob|text).*")) {
            return TEXTS;
        }
        if (type.contains("blob")) {
            return Set.of(Kind.BYTES);
        }
        if (type.matches(".*(real|floa|doub).*")) {
            return Set.of(Kind.DECIMAL, Kind.DOUBLE); // SQLite keeps a decimal as a double in any column
        }
        return type.matches("(num|dec|bool).*") ? NUMBERS : ANY;
    }
}
