package dev.rowloom.internal.dialect;

import dev.rowloom.internal.tree.Kind;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Set;

/** H2's tables. */
final class H2Catalog extends Catalog {

    private static final Set<String> MISSING = Set.of("90079", "42S02", "42S03", "42S04", "42S22");

    @Override
    public boolean isMissing(SQLException failure) {
        return MISSING.contains(String.valueOf(failure.getSQLState()));
    }

    @Override
    public boolean isView(Place table) throws SQLException {
        return !table.ask(
                        "select 1 from INFORMATION_SCHEMA.VIEWS where upper(TABLE_NAME) = upper(?)"
                                + " and upper(TABLE_SCHEMA) = upper(coalesce(?, current_schema))",
                        table.name(),
                        table.schema())
                .isEmpty();
    }

    @Override
    public StoredColumn describe(Place table, String column, ResultSetMetaData selected) throws SQLException {
        String type = selected.getColumnTypeName(1);
        String name = type.toLowerCase(Locale.ROOT);
        return withInlineEnum(name.startsWith("enum") ? type : name, isNullable(selected), kindsOf(name, selected));
    }

    private static Set<Kind> kindsOf(String type, ResultSetMetaData selected) throws SQLException {
        return switch (type) {
            case "tinyint", "smallint", "integer" -> INTEGERS;
            case "bigint" -> Set.of(Kind.BIGINT);
            case "numeric", "decimal" -> ofDecimal(selected);
            case "real", "float", "double precision" -> Set.of(Kind.DOUBLE);
            case "decfloat" -> Set.of(Kind.DECIMAL);
            case "character", "character varying", "character large object", "varchar_ignorecase" ->
                Set.of(Kind.STRING, Kind.JSON, Kind.UUID);
            case "boolean" -> Set.of(Kind.BOOLEAN);
            case "date" -> Set.of(Kind.LOCAL_DATE);
            case "time" -> Set.of(Kind.LOCAL_TIME);
            case "timestamp" -> Set.of(Kind.LOCAL_DATE_TIME);
            case "timestamp with time zone" -> Set.of(Kind.INSTANT);
            case "uuid" -> Set.of(Kind.UUID);
            case "binary", "binary varying", "binary large object" -> Set.of(Kind.BYTES);
            case "json" -> Set.of(Kind.JSON);
            default -> Set.of(Kind.STRING);
        };
    }
}
