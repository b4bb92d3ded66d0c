package dev.rowloom.codegen.internal.catalog;

import dev.rowloom.codegen.internal.catalog.StoredColumn.Fill;
import dev.rowloom.dialect.Dialect;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** PostgreSQL 12 and later. */
final class PostgreSqlCatalog extends Catalog {

    /** Partitions are read through their parent, and an extension's tables are not the application's. */
    private static final String TABLES = """
            select c.relname, c.relkind in ('v', 'm'), obj_description(c.oid, 'pg_class')
            from pg_class c join pg_namespace n on n.oid = c.relnamespace
            where n.nspname = ? and c.relkind in ('r', 'p', 'f', 'v', 'm') and not c.relispartition
              and not exists (select from pg_depend d
                              where d.classid = 'pg_class'::regclass and d.objid = c.oid and d.deptype = 'e')""";

    private static final String COLUMNS = """
            select c.relname, a.attname, a.atttypid, a.attndims, a.attnotnull, a.attidentity, a.attgenerated,
                   pg_get_expr(d.adbin, d.adrelid), col_description(c.oid, a.attnum), format_type(a.atttypid, a.atttypmod)
            from pg_attribute a join pg_class c on c.oid = a.attrelid join pg_namespace n on n.oid = c.relnamespace
            left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
            where n.nspname = ? and c.relkind in ('r', 'p', 'f', 'v', 'm') and not c.relispartition
              and a.attnum > 0 and not a.attisdropped
            order by a.attnum""";

    /** A table that others inherit from shows their rows too, which its indexes do not cover. */
    private static final String UNIQUE_KEYS = """
            select c.relname, i.indexrelid, i.indisprimary, a.attname
            from pg_index i join pg_class c on c.oid = i.indrelid join pg_namespace n on n.oid = c.relnamespace
            cross join unnest(i.indkey) with ordinality k(attnum, place)
            left join pg_attribute a on a.attrelid = c.oid and a.attnum = k.attnum
            where n.nspname = ? and i.indisunique and i.indisvalid and i.indpred is null and k.place <= i.indnkeyatts
              and (c.relkind = 'p' or not exists (select from pg_inherits h where h.inhparent = c.oid))
            order by k.place""";

    private static final String FOREIGN_KEYS = """
            select c.relname, f.conname, a.attname, tn.nspname, t.relname, ta.attname
            from pg_constraint f join pg_class c on c.oid = f.conrelid join pg_namespace n on n.oid = c.relnamespace
            join pg_class t on t.oid = f.confrelid join pg_namespace tn on tn.oid = t.relnamespace
            cross join unnest(f.conkey, f.confkey) with ordinality k(own, target, place)
            join pg_attribute a on a.attrelid = c.oid and a.attnum = k.own
            join pg_attribute ta on ta.attrelid = t.oid and ta.attnum = k.target
            where n.nspname = ? and f.contype = 'f' and f.conparentid = 0
            order by k.place""";

    private static final String TYPE = """
            select n.nspname, t.typname, format_type(t.oid, null), t.typtype, t.typbasetype,
                   case when t.typcategory = 'A' then t.typelem else 0 end, t.typnotnull, t.typdefault, t.typndims,
                   format_type(t.typbasetype, t.typtypmod)
            from pg_type t join pg_namespace n on n.oid = t.typnamespace where t.oid = cast(? as oid)""";

    private static final StoredType SEVERAL_DIMENSIONS = new StoredType.Unsupported("it has several dimensions");

    /** A type, with what its domains add. */
    private record Type(List<String> names, StoredType stored, boolean notNull, String initial) {}

    private final Map<String, Type> types = new HashMap<>();
    private final @Nullable String defaultSchema;

    PostgreSqlCatalog(Connection connection) throws SQLException {
        super(connection, Dialect.POSTGRESQL);
        this.defaultSchema = connection.getSchema();
    }

    @Override
    @Nullable
    String defaultSchema() {
        return defaultSchema;
    }

    @Override
    List<String> schemas() throws SQLException {
        return strings("select nspname from pg_namespace where nspname !~ '^pg_'");
    }

    @Override
    String folded(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    @Override
    void collect(String schema, TableCollector tables) throws SQLException {
        List<String> in = List.of(schema);
        query(TABLES, in, row -> tables.table(text(row, 1), row.getBoolean(2), text(row, 3)));
        query(COLUMNS, in, row -> tables.column(text(row, 1), column(row)));
        query(UNIQUE_KEYS, in, row -> tables.uniqueColumn(text(row, 1), text(row, 2), row.getBoolean(3), text(row, 4)));
        query(FOREIGN_KEYS, in, tables::reference);
    }

    private StoredColumn column(ResultSet row) throws SQLException {
        Type type = type(text(row, 3));
        String identity = text(row, 6);
        String initial = text(row, 8).isEmpty() ? type.initial() : text(row, 8);
        Fill fill;
        if (!text(row, 7).isEmpty()) {
            fill = Fill.COMPUTED;
        } else if (!identity.isEmpty()) {
            fill = identity.equals("a") ? Fill.ALWAYS_GENERATED : Fill.GENERATED;
        } else {
            fill = Fill.ofDefault(initial, initial.startsWith("nextval("), type.stored());
        }
        return new StoredColumn(
                text(row, 2),
                withDigits(type.names(), text(row, 10)),
                row.getInt(4) > 1 ? SEVERAL_DIMENSIONS : type.stored(),
                !row.getBoolean(5) && !type.notNull(),
                fill,
                text(row, 9));
    }

    /** Its digits decide whether a numeric key can be a long. */
    private static List<String> withDigits(List<String> names, String full) {
        return full.startsWith("numeric(")
                ? Stream.concat(names.stream(), Stream.of(full)).toList()
                : names;
    }

    private Type type(String oid) throws SQLException {
        if (!types.containsKey(oid)) {
            query(TYPE, List.of(oid), row -> types.put(oid, describe(oid, row)));
        }
        return Objects.requireNonNull(types.get(oid));
    }

    private Type describe(String oid, ResultSet row) throws SQLException {
        String name = text(row, 2);
        if (row.getLong(6) != 0 && row.getLong(5) == 0) {
            Type element = type(text(row, 6));
            return new Type(
                    element.names().stream().map(own -> own + "[]").toList(), arrayOf(element.stored()), false, "");
        }
        if (text(row, 4).equals("d")) {
            Type base = type(text(row, 5));
            StoredType stored = base.stored() instanceof StoredType.Enumeration
                    ? new StoredType.Unsupported("PostgreSQL cannot compare a domain over an enum")
                    : base.stored();
            return new Type(
                    withDigits(
                            Stream.concat(Stream.of(name), base.names().stream())
                                    .toList(),
                            text(row, 10)),
                    row.getInt(9) > 1 ? SEVERAL_DIMENSIONS : stored,
                    row.getBoolean(7) || base.notNull(),
                    text(row, 8));
        }
        String schema = text(row, 1);
        if (text(row, 4).equals("e")) {
            List<String> labels = strings(
                    "select enumlabel from pg_enum where enumtypid = cast(? as oid) order by enumsortorder", oid);
            StoredType stored = new StoredType.Enumeration(schema, name, declared(schema, name, defaultSchema), labels);
            return new Type(List.of(name), stored, false, "");
        }
        return schema.equals("pg_catalog") || name.equals("citext")
                ? new Type(List.of(text(row, 3), name), scalar(name), false, "")
                : new Type(List.of(name), StoredType.UNKNOWN, false, "");
    }

    private static StoredType arrayOf(StoredType element) {
        return element instanceof StoredType.Array || element.equals(StoredType.of(Builtin.JSON))
                ? new StoredType.Unsupported("an array cannot hold JSON or arrays")
                : new StoredType.Array(element);
    }

    private static StoredType scalar(String name) {
        return switch (name) {
            case "int2", "int4" -> StoredType.of(Builtin.INT);
            case "int8" -> StoredType.of(Builtin.BIGINT);
            case "numeric" -> StoredType.of(Builtin.DECIMAL);
            case "float4" -> StoredType.SINGLE_PRECISION;
            case "float8" -> StoredType.of(Builtin.DOUBLE);
            case "text", "varchar", "bpchar", "name" -> StoredType.of(Builtin.STRING);
            case "citext" ->
                new StoredType.Scalar(
                        Builtin.STRING, "a bound value is compared with its case, so use the Insensitive operators");
            case "bool" -> StoredType.of(Builtin.BOOLEAN);
            case "date" -> StoredType.of(Builtin.LOCAL_DATE);
            case "time" -> StoredType.of(Builtin.LOCAL_TIME);
            case "timestamp" -> StoredType.of(Builtin.LOCAL_DATE_TIME);
            case "timestamptz" -> StoredType.of(Builtin.INSTANT);
            case "uuid" -> StoredType.of(Builtin.UUID_TYPE);
            case "bytea" -> StoredType.of(Builtin.BYTES);
            case "json", "jsonb" -> StoredType.of(Builtin.JSON);
            default -> StoredType.UNKNOWN;
        };
    }
}
