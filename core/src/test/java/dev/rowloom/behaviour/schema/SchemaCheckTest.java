package dev.rowloom.behaviour.schema;

import static dev.rowloom.expr.SqlTypes.BIGINT;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.BYTES;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.DOUBLE;
import static dev.rowloom.expr.SqlTypes.INSTANT;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.LOCAL_TIME;
import static dev.rowloom.expr.SqlTypes.OFFSET_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.expr.SqlTypes.UUID_TYPE;
import static dev.rowloom.expr.SqlTypes.arrayOf;
import static dev.rowloom.expr.SqlTypes.booleanOf;
import static dev.rowloom.expr.SqlTypes.enumOf;
import static dev.rowloom.expr.SqlTypes.jsonOf;
import static dev.rowloom.expr.SqlTypes.nativeEnumOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.SqlType;
import dev.rowloom.internal.schema.SchemaCheck;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

class SchemaCheckTest {

    enum Mood {
        CALM,
        GLAD
    }

    record Key(int id) {}

    static final class Declared extends Table<Declared> {
        Declared(String name) {
            super(name, () -> new Declared(name));
        }

        Declared with(String name, SqlType<?, ?> type) {
            column(name, type);
            return this;
        }

        Declared computing(String name, SqlType<?, ?> type) {
            computedColumn(name, type);
            return this;
        }
    }

    static final class Absent extends Table<Absent> {
        Absent() {
            super("sc_absent", Absent::new);
            primaryKey("id", INT);
        }
    }

    private static List<String> differences(Database database, Table<?>... tables) throws SQLException {
        try (HikariDataSource pool = database.newPool(false);
                Connection connection = pool.getConnection()) {
            List<String> found = SchemaCheck.differences(connection, database.dialect(), List.of(tables));
            assertThat(connection.getAutoCommit()).isFalse();
            return found;
        }
    }

    private static Map.Entry<String, SqlType<?, ?>> on(String sql, SqlType<?, ?> type) {
        return Map.entry(sql, type);
    }

    /** Compares a table whose columns c0, c1 and so on have these types in SQL and in Java. */
    private static List<String> differences(Database database, List<Map.Entry<String, SqlType<?, ?>>> pairs)
            throws SQLException {
        Declared table = new Declared("sc_types");
        List<String> columns = new ArrayList<>();
        for (var pair : pairs) {
            String name = "c" + columns.size();
            columns.add(name + " " + pair.getKey() + " not null");
            table.with(name, pair.getValue());
        }
        database.table("sc_types", String.join(", ", columns));
        return differences(database, table);
    }

    @OnEveryEngine
    void theTypesOfTheManualAndTheirKinRaiseNoAlarm(Database database) throws SQLException {
        List<Map.Entry<String, SqlType<?, ?>>> pairs = new ArrayList<>(List.of(
                on("integer", INT),
                on("smallint", INT),
                on("numeric(9)", INT),
                on("integer", INT.adapt(Key.class, Key::new, Key::id)),
                on("integer", BIGINT),
                on("bigint", BIGINT),
                on("numeric(18)", BIGINT),
                on("decimal(10, 2)", DECIMAL),
                on("numeric", DECIMAL),
                on("double precision", DOUBLE),
                on("real", DOUBLE),
                on("float", DOUBLE),
                on("varchar(10)", STRING),
                on("char(3)", STRING),
                on("text", STRING),
                on("varchar(10)", enumOf(Mood.class)),
                on("char(1)", booleanOf("Y", "N")),
                on("boolean", BOOLEAN),
                on("date", LOCAL_DATE),
                on("time(6)", LOCAL_TIME),
                on("$timestamp", LOCAL_DATE_TIME),
                on("$instant", INSTANT),
                on("$instant", OFFSET_DATE_TIME),
                on("$uuid", UUID_TYPE),
                on("$bytes", BYTES),
                on("$json", JSON),
                on("json", jsonOf(Key.class).optional())));
        pairs.addAll(
                switch (database.dialect()) {
                    case POSTGRESQL -> List.of(on("bigserial", BIGINT), on("timestamp", INSTANT), on("inet", STRING));
                    case SQLITE ->
                        List.of(
                                on("integer", BOOLEAN),
                                on("text", LOCAL_DATE),
                                on("datetime", INSTANT),
                                on("text", nativeEnumOf("mood", Mood.class)),
                                on("", STRING));
                    case H2 -> List.of(on("clob", STRING), on("blob", BYTES), on("decfloat", DECIMAL));
                    default ->
                        List.of(
                                on("int unsigned", BIGINT),
                                on("mediumint unsigned", INT),
                                on("bigint unsigned", DECIMAL),
                                on("bigint unsigned", BIGINT),
                                on("bit(1)", BOOLEAN),
                                on("blob", BYTES),
                                on("year", INT));
                });
        assertThat(differences(database, pairs)).isEmpty();
    }

    @OnEveryEngine
    void everyWrongTypeIsReported(Database database) throws SQLException {
        List<Map.Entry<String, SqlType<?, ?>>> pairs = new ArrayList<>(List.of(
                on("varchar(10)", INT),
                on("double precision", BIGINT),
                on("integer", STRING),
                on("integer", LOCAL_DATE),
                on("integer", enumOf(Mood.class)),
                on("integer", arrayOf(INT)),
                on("text", BOOLEAN),
                on("text", BYTES),
                on("numeric(5, 2)", UUID_TYPE)));
        if (database.dialect() != Dialect.SQLITE) {
            pairs.addAll(List.of(
                    on("bigint", INT),
                    on("numeric(10)", INT),
                    on("numeric(19)", BIGINT),
                    on("integer", DECIMAL),
                    on("bigint", DECIMAL),
                    on("double precision", DECIMAL),
                    on("integer", DOUBLE),
                    on("bigint", DOUBLE),
                    on("numeric(10, 2)", INT),
                    on("numeric(30, 10)", DOUBLE),
                    on("date", LOCAL_DATE_TIME),
                    on("$timestamp", LOCAL_DATE)));
        }
        if (List.of(Dialect.POSTGRESQL, Dialect.H2).contains(database.dialect())) {
            pairs.addAll(List.of(on("$instant", LOCAL_DATE_TIME), on("uuid", STRING)));
        }
        if (List.of(Dialect.MYSQL, Dialect.MARIADB).contains(database.dialect())) {
            pairs.add(on("int unsigned", INT));
        }
        assertThat(differences(database, pairs))
                .hasSameSizeAs(pairs)
                .allMatch(line -> line.matches("sc_types.c\\d+: it is declared as .+, but its type is \\w.*"));
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL})
    void aForeignKeyMayHaveTheTypeOfItsTarget(Database database) throws SQLException {
        database.table("sc_target", "id integer primary key");
        database.table("sc_source", "target bigint not null references sc_target (id), other bigint not null");
        assertThat(differences(
                        database, new Declared("sc_source").with("target", INT).with("other", INT)))
                .singleElement()
                .asString()
                .startsWith("sc_source.other:");
        assertThat(differences(database, new Declared("sc_source").with("target", DOUBLE)))
                .hasSize(1);
    }

    @OnEveryEngine
    void allDifferencesComeAtOnce(Database database) throws SQLException {
        database.table(
                "sc_order",
                "id $serial primary key, \"Full Name\" varchar(9) not null, \"order\" integer, note varchar(9),"
                        + " total integer not null, twice integer generated always as (total * 2)"
                        + (database.dialect() == Dialect.H2 ? "" : " stored"));
        Declared right = new Declared(database.schema() + ".sc_order")
                .with("ID", INT)
                .with("\"Full Name\"", STRING)
                .with("\"order\"", INT.optional())
                .computing("twice", INT);
        Declared wrong = new Declared("sc_order")
                .with("\"No Such\"", STRING)
                .with("gone", INT)
                .with("note", STRING)
                .with("total", INT.optional());
        assertThat(differences(database, right, new Absent().withRows(List.of(new Key(1)))))
                .isEmpty();
        assertThat(differences(
                        database, new Absent(), new Absent().as("again"), new Declared("sc_no.thing"), wrong, right))
                .containsExactly(
                        "sc_absent: the table is missing.",
                        "sc_no.thing: the table is missing.",
                        "sc_order.\"No Such\": the column is missing.",
                        "sc_order.gone: the column is missing.",
                        "sc_order.note: it is declared as required, but can hold null. Add optional(), or make it not null.",
                        "sc_order.total: it is declared as optional, but is not null. Remove optional(), or let it hold null.");
    }

    @OnEveryEngine
    void aViewIsNotJudgedByItsNullsOrTheWidthOfItsSums(Database database) throws SQLException {
        database.table("sc_sale", "shop varchar(9) not null, amount integer not null");
        database.execute("create view sc_totals as select shop, lower(shop) as code, count(*) as sales,"
                + " sum(amount) as total from sc_sale group by shop");
        Declared view = new Declared("sc_totals")
                .with("shop", STRING)
                .with("code", STRING)
                .with("sales", INT)
                .with("total", BIGINT.optional());
        assertThat(differences(database, view)).isEmpty();
        assertThat(differences(database, new Declared("sc_totals").with("shop", INT)))
                .hasSize(1);
    }

    @OnEveryEngine({Dialect.H2, Dialect.MYSQL, Dialect.MARIADB, Dialect.POSTGRESQL})
    void anEnumColumnNeedsAnEnumWithEveryLabel(Database database) throws SQLException {
        String full = "enum('CALM', 'GLAD', 'it''s')";
        String lacking = "enum('CALM')";
        if (database.dialect() == Dialect.POSTGRESQL) {
            database.execute("create type sc_full as " + full, "create type sc_lacking as " + lacking);
            full = "sc_full";
            lacking = "sc_lacking";
        }
        assertThat(differences(
                        database,
                        List.of(
                                on(full, nativeEnumOf("sc_full", Mood.class)),
                                on(lacking, nativeEnumOf("sc_lacking", Mood.class)),
                                on(full, STRING))))
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("sc_types.c1: its enum type lacks the labels [GLAD]."),
                        line -> assertThat(line).startsWith("sc_types.c2: it is declared as STRING"));
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void domainsArraysAndEnumsOfOtherSchemasAreUnderstood(Database database) throws SQLException {
        database.execute(
                "create schema sc_other",
                "create type sc_other.mood as enum ('CALM', 'GLAD')",
                "create domain sc_count as integer check (value > 0)");
        SqlType<?, ?> mood = nativeEnumOf("sc_other.mood", Mood.class);
        assertThat(differences(
                        database,
                        List.of(
                                on("sc_count", INT),
                                on("text[]", arrayOf(STRING)),
                                on("numeric(5, 2)[]", arrayOf(DECIMAL.optional())),
                                on("sc_other.mood", mood),
                                on("sc_other.mood[]", arrayOf(nativeEnumOf("sc_other.mood", Mood.class))),
                                on("text[]", arrayOf(INT)),
                                on("text", mood),
                                on("sc_other.mood", enumOf(Mood.class)))))
                .map(line -> line.substring(0, line.indexOf(':')))
                .containsExactly("sc_types.c5", "sc_types.c6", "sc_types.c7");
    }

    @OnEveryEngine(Dialect.H2)
    void anEngineThatIsOnlyRenderedIsRefused(Database database) throws SQLException {
        try (Connection connection = database.pool().getConnection()) {
            assertThatThrownBy(() -> SchemaCheck.differences(connection, Dialect.ORACLE, List.of(new Absent())))
                    .isInstanceOf(UnsupportedFeatureException.class)
                    .hasMessageContaining("ORACLE");
        }
    }
}
