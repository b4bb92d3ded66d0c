package dev.rowloom.internal.dialect;

import dev.rowloom.internal.text.Names;
import dev.rowloom.internal.tree.Kind;
import dev.rowloom.internal.tree.Labels;
import dev.rowloom.internal.tree.ValueType;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's tables. The metadata of a result names the base type of a domain. */
final class PostgreSqlCatalog extends Catalog {

    private static final Set<String> MISSING = Set.of("3F000", "42P01", "42703");

    @Override
    public boolean isMissing(SQLException failure) {
        return MISSING.contains(String.valueOf(failure.getSQLState()));
    }

    @Override
    public boolean isView(Place table) throws SQLException {
        return table.ask("select 1 from pg_class where oid = to_regclass(?) and relkind in ('r', 'p')", table.sql())
                .isEmpty();
    }

    @Override
    public StoredColumn describe(Place table, String column, ResultSetMetaData selected) throws SQLException {
        boolean array = selected.getColumnType(1) == Types.ARRAY;
        // The driver gives a type that is off the search path in quotes with its schema, and any other bare.
        String whole = selected.getColumnTypeName(1);
        String exact = whole.startsWith("\"") ? whole : '"' + whole + '"';
        String name = Names.unquoted(Names.lastPart(exact)).substring(array ? 1 : 0);
        Set<Kind> kinds = kindsOf(name, selected);
        if (kinds == null && array) {
            // The elements may be of a domain, at any depth.
            List<String> base = table.ask(
                    "with recursive chain (oid) as (select typelem from pg_type where oid = to_regtype(?)"
                            + " union all select typbasetype from pg_type join chain using (oid) where typtype = 'd')"
                            + " select typname from pg_type join chain using (oid) where typtype <> 'd'",
                    exact);
            kinds = base.isEmpty() ? null : kindsOf(base.get(0), selected);
        }
        List<String> labels = kinds != null
                ? List.of()
                : table.ask(
                        "select enumlabel from pg_enum join pg_type on enumtypid in (pg_type.oid, typelem)"
                                + " where pg_type.oid = to_regtype(?)",
                        exact);
        // The driver gives the text of any type that Rowloom has no other for.
        Set<Kind> held = kinds != null ? kinds : Set.of(Kind.STRING);
        Predicate<ValueType> fits = labels.isEmpty()
                ? declared -> enumOf(declared) == null && held.contains(declared.kind())
                : declared -> name.equalsIgnoreCase(enumOf(declared));
        return new StoredColumn(
                array ? name + "[]" : name,
                isNullable(selected),
                labels.isEmpty() ? null : labels,
                array ? declared -> declared.element() != null && fits.test(declared.element()) : fits);
    }

    private static @Nullable String enumOf(ValueType declared) {
        Labels labels = declared.labels();
        return labels == null || labels.nativeType() == null
                ? null
                : Names.unquoted(Names.lastPart(labels.nativeType()));
    }

    private static @Nullable Set<Kind> kindsOf(String type, ResultSetMetaData selected) throws SQLException {
        return switch (type) {
            case "int2", "int4", "smallserial", "serial" -> INTEGERS;
            case "int8", "bigserial", "oid" -> Set.of(Kind.BIGINT);
            case "numeric" -> ofDecimal(selected);
            case "float4", "float8" -> Set.of(Kind.DOUBLE);
            case "text", "varchar", "bpchar" -> Set.of(Kind.STRING, Kind.JSON);
            case "bool" -> Set.of(Kind.BOOLEAN);
            case "date" -> Set.of(Kind.LOCAL_DATE);
            case "time" -> Set.of(Kind.LOCAL_TIME);
            case "timestamp" -> Set.of(Kind.LOCAL_DATE_TIME, Kind.INSTANT);
            case "timestamptz" -> Set.of(Kind.INSTANT);
            case "uuid" -> Set.of(Kind.UUID);
            case "bytea" -> Set.of(Kind.BYTES);
            case "json", "jsonb" -> Set.of(Kind.JSON);
            default -> null;
        };
    }
}
