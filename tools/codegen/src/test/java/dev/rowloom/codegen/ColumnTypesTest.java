package dev.rowloom.codegen;

import static dev.rowloom.dialect.Dialect.H2;
import static dev.rowloom.dialect.Dialect.MARIADB;
import static dev.rowloom.dialect.Dialect.MYSQL;
import static dev.rowloom.dialect.Dialect.POSTGRESQL;
import static dev.rowloom.dialect.Dialect.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowloomException;
import dev.rowloom.expr.Expr;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Each line of a table is a column's SQL type, a stored value, the generated type, and the value that it reads. */
class ColumnTypesTest {

    private static final String EVERYWHERE = """
            smallint | -7 | INT | -7
            bigint | 9007199254740993 | BIGINT | 9007199254740993
            decimal(8, 2) | 12.25 | DECIMAL | 12.25
            double precision | 0.1 | DOUBLE | 0.1
            char(2) | 'ab' | STRING | ab
            text | 'long' | STRING | long
            boolean | true | BOOLEAN | true
            date | '2031-03-30' | LOCAL_DATE | 2031-03-30
            time | '02:30:01' | LOCAL_TIME | 02:30:01
            """;

    private static final String UUID_TEXT = "123e4567-e89b-12d3-a456-426614174000";
    private static final String UUID_LINE = "uuid | '" + UUID_TEXT + "' | UUID_TYPE | " + UUID_TEXT + "\n";

    private Output output;

    @BeforeEach
    void makeOutput(@TempDir Path root) {
        output = new Output(root);
    }

    @OnEveryEngine(POSTGRESQL)
    void postgreSql(Database database) throws Exception {
        database.execute(
                "create type mood as enum ('so so', 'it''s ok', 'A+', 'A-')",
                "create schema \"Other\"",
                "create type \"Other\".\"Tone\" as enum ('low')",
                "create type twins as enum ('a', 'A')",
                "create domain small as integer",
                "create domain smaller as small not null default 3",
                "create domain words as text[]",
                "create domain temper as mood");
        List<String> warnings = check(database, UUID_LINE + """
                timestamp(3) | '2031-03-30 02:30' | LOCAL_DATE_TIME | 2031-03-30T02:30
                timestamptz | '2031-03-30 02:30+05' | INSTANT | 2031-03-29T21:30:00Z
                bytea | 'ab' | BYTES | [97, 98]
                json | '[1]' | JSON | [1]
                jsonb | '[1]' | JSON | [1]
                real | 0.5 | DOUBLE | 0.5
                mood | 'it''s ok' | Mood.sqlType() | IT_S_OK
                mood | 'A-' | Mood.sqlType() | A_MINUS
                "Other"."Tone" | 'low' | Tone.sqlType() | LOW
                mood[] | '{so so}' | arrayOf(Mood.sqlType().optional()) | [SO_SO]
                varchar(5)[] | '{a,null}' | arrayOf(STRING.optional()) | [a, null]
                smallint[] | '{1}' | arrayOf(INT.optional()) | [1]
                small[] | '{1}' | arrayOf(INT.optional()) | [1]
                words | '{a}' | arrayOf(STRING.optional()) | [a]
                small | 4 | INT | 4
                smaller | 4 | INT | 4
                twins | 'a' | nativeType("twins") | a
                temper | 'so so' | nativeType("temper") | so so
                integer[][] | '{{1}}' | nativeType("integer[]") | {{1}}
                jsonb[] | '{}' | nativeType("jsonb[]") | {}
                inet[] | '{10.0.0.1}' | nativeType("inet[]") | {10.0.0.1}
                interval | '1 day' | NativeTypes.INTERVAL | Interval[period=P1D, duration=PT0S]
                cidr | '10.0.0.0/8' | NativeTypes.CIDR | 10.0.0.0/8
                tsvector | 'a' | NativeTypes.TSVECTOR | 'a'
                numrange | 'empty' | NativeTypes.NUMRANGE | Range[lower=null, lowerInside=false, upper=null, upperInside=false, empty=true]
                bit(3) | '101' | nativeType("\\"bit\\"") | 101
                timetz | '02:30+05' | nativeType("time with time zone") | 02:30:00+05
                point | '(1,2)' | nativeType("point") | (1,2)
                """);
        assertThat(output.source("Kinds")).containsPattern("columnWithDefault\\(\"c\\d+\", INT\\);");
        assertThat(warnings).anyMatch(warning -> warning.contains("7 digits"));
    }

    @OnEveryEngine({MYSQL, MARIADB})
    void mySqlFamily(Database database) throws Exception {
        List<String> warnings = check(database, (database.dialect() == MARIADB ? UUID_LINE : "") + """
                tinyint(1) | 0 | BOOLEAN | false
                bit(1) | 1 | BOOLEAN | true
                tinyint | 100 | INT | 100
                tinyint(1) unsigned | 200 | INT | 200
                mediumint unsigned | 16777215 | INT | 16777215
                int unsigned | 4294967295 | BIGINT | 4294967295
                bigint unsigned | 18446744073709551615 | DECIMAL | 18446744073709551615
                year | 2031 | INT | 2031
                float | 0.5 | DOUBLE | 0.5
                datetime(6) | '2031-03-30 02:30:00' | LOCAL_DATE_TIME | 2031-03-30T02:30
                timestamp null | '2031-01-30 02:30:00' | LOCAL_DATE_TIME | 2031-01-30T02:30
                varbinary(5) | 'ab' | BYTES | [97, 98]
                longtext | '[1]' | STRING | [1]
                json | '[1]' | JSON | [1]
                enum('b', 'it''s, (a) unsigned') | 'it''s, (a) unsigned' | .sqlType() | IT_S_A_UNSIGNED
                enum('', 'a') | 'a' | nativeType("enum") | a
                set('a', 'b') | 'a' | NativeTypes.SET | [a]
                bit(8) | 5 | BIGINT | 5
                """);
        assertThat(warnings)
                .anyMatch(warning -> warning.contains("time_zone"))
                .anyMatch(warning -> warning.contains("duration"));
    }

    @OnEveryEngine(SQLITE)
    void sqlite(Database database) throws Exception {
        check(database, UUID_LINE + """
                INTEGER | 1 | INT | 1
                UNSIGNED BIG INT | 4294967296 | BIGINT | 4294967296
                NVARCHAR (10) | '007' | STRING | 007
                NUMERIC(10,2) | 0.99 | DECIMAL | 0.99
                float | 0.1 | DOUBLE | 0.1
                DATETIME | '2031-03-30 02:30:00' | LOCAL_DATE_TIME | 2031-03-30T02:30
                timestamptz | '2031-03-30 02:30:00' | INSTANT | 2031-03-30T02:30:00Z
                blob | x'6162' | BYTES | [97, 98]
                json | '[1]' | JSON | [1]
                point | 1 | nativeType("any") | 1
                smallint unsigned | 1 | INT | 1
                integer | 1700000000000 | BIGINT | 1700000000000
                boolean | 't' | booleanOf("t", "f") | true
                string | 'a' | nativeType("any") | a
                /* none */ | 1 | nativeType("any") | 1
                """);
    }

    @OnEveryEngine(H2)
    void h2(Database database) throws Exception {
        database.execute("create type mood as enum ('so so', 'ok')", "create domain small as integer default 3");
        check(database, UUID_LINE + """
                timestamp | '2031-03-30 02:30:00' | LOCAL_DATE_TIME | 2031-03-30T02:30
                timestamp with time zone | '2031-03-30 02:30:00+05' | INSTANT | 2031-03-29T21:30:00Z
                decfloat | 1.5 | DECIMAL | 1.5
                clob | 'a' | STRING | a
                varbinary | x'6162' | BYTES | [97, 98]
                json | json '[1]' | JSON | [1]
                mood | 'so so' | Mood.sqlType() | SO_SO
                enum('x', 'y') | 'y' | .sqlType() | Y
                small | 4 | INT | 4
                integer array | array[1]
                interval day | interval '1' day | nativeType("interval day to second") | INTERVAL '1' DAY
                """);
        assertThat(output.source("Kinds")).contains("columnWithDefault");
    }

    @OnEveryEngine
    void theDatabaseFillsKeysDefaultsAndComputedColumns(Database database) throws Exception {
        String stored = database.dialect() == H2 ? "" : " stored";
        database.table(
                "filled",
                "id $serial primary key, given integer not null, absent integer default null, "
                        + "word varchar(9) default '' not null, twice integer generated always as (given * 2)"
                        + stored);
        output.from(database, "filled").generate();
        assertThat(output.source("Filled"))
                .contains(
                        "generatedPrimaryKey(\"id\", INT)",
                        "column(\"given\", INT)",
                        "column(\"absent\", INT.optional())",
                        "columnWithDefault(\"word\", STRING)",
                        "computedColumn(\"twice\", INT.optional())");
        assertThat(output.run(database.db(), """
                int id = db.insertInto(FILLED).set(FILLED.given, 4).executeInsertReturningKey(FILLED.id);
                return db.selectFrom(FILLED).where(FILLED.id.eq(id)).select(FILLED.twice).executeSelectOne();""")).isEqualTo(8);
    }

    @OnEveryEngine({POSTGRESQL, H2})
    void identitiesAndDefaultUuidsAreGeneratedButAConstantDefaultIsNot(Database database) throws Exception {
        String random = database.dialect() == H2 ? "random_uuid()" : "gen_random_uuid()";
        database.table("made_a", "id uuid default " + random + " primary key, n bigint generated always as identity");
        database.table("made_b", "id integer default 1 primary key, n bigint generated by default as identity");
        output.from(database, "made_*").generate();
        assertThat(output.source("MadeA")).contains("generatedPrimaryKey(\"id\"", "computedColumn(\"n\", BIGINT)");
        assertThat(output.source("MadeB")).contains(" primaryKey(\"id\"", "columnWithDefault(\"n\", BIGINT)");
        assertThat(output.run(database.db(), "return db.insertInto(MADE_A).executeInsertReturningKey(MADE_A.id);"))
                .hasToString(database.rows("select id from made_a").get(0));
    }

    @OnEveryEngine({MYSQL, MARIADB})
    void anUnsignedKeyIsALongThatNeverWraps(Database database) throws Exception {
        database.table("wide", "id bigint unsigned auto_increment primary key, n integer");
        output.from(database, "wide").generate();
        assertThat(output.run(
                        database.db(), "return db.insertInto(WIDE).set(WIDE.n, 1).executeInsertReturningKey(WIDE.id);"))
                .isEqualTo(1L);
        database.execute("insert into wide values (9223372036854775808, 2)");
        Table<?> wide = output.table("WIDE");
        assertThatThrownBy(database.db().selectFrom(wide).select(wide.allColumns())::executeSelectMany)
                .isInstanceOf(RowloomException.class)
                .hasMessageContaining("id");
    }

    @OnEveryEngine({POSTGRESQL, SQLITE, H2})
    void keysOfDifferentWidthsAllBecomeLongs(Database database) throws Exception {
        database.table("span", "id $serial primary key, n integer");
        database.table("span_long", "span_id bigint references span (id)");
        database.table("span_short", "span_id smallint references span (id)");
        database.table("span_code", "id numeric(10) primary key");
        database.table("span_use", "code_id integer references span_code (id)");
        assertThat(output.from(database, "span*").generate().warnings()).isEmpty();
        assertThat(output.run(database.db(), """
                long id = db.insertInto(SPAN).set(SPAN.n, 7).executeInsertReturningKey(SPAN.id);
                db.insertInto(SPAN_LONG).set(SPAN_LONG.spanId, id).executeInsert();
                return db.selectFrom(SPAN_LONG).select(SPAN_LONG.span().n).executeSelectOne();""")).isEqualTo(7);
        assertThat(List.of(output.source("SpanShort"), output.source("SpanUse")))
                .allMatch(source -> source.contains("NumberExpr<Long>") && source.contains("belongsTo"));
        assertThat(output.differences(database)).isEmpty();
    }

    @OnEveryEngine({POSTGRESQL, SQLITE, H2})
    void aKeyNeverTakesATypeThatCannotHoldIt(Database database) throws Exception {
        database.table("tight", "id integer primary key, rate numeric(8, 2) unique");
        database.table("tight_use", "id bigint references tight (id), rate integer references tight (rate)");
        assertThat(output.from(database, "tight*")
                        .typeOverrides(List.of("tight.id=INT"))
                        .generate()
                        .warnings())
                .singleElement()
                .asString()
                .contains("tight_use.id", "tight_use.rate", "common type");
        output.run(database.db(), "return TIGHT;");
        assertThat(output.differences(database)).isEmpty();
    }

    @OnEveryEngine({MYSQL, MARIADB})
    void aKeyFollowsAnUnsignedKeyAndOnlyAnEnumWithItsLabels(Database database) throws Exception {
        database.table("sort", "id bigint unsigned auto_increment primary key, a enum('x', 'y') unique");
        database.table(
                "sort_use",
                "id bigint unsigned, same enum('x', 'y'), fewer enum('x'), foreign key (id) references sort (id),"
                        + " foreign key (same) references sort (a), foreign key (fewer) references sort (a)");
        assertThat(output.from(database, "sort*").generate().warnings())
                .singleElement()
                .asString()
                .startsWith("sort_use.fewer: the foreign key gives no relation");
        assertThat(output.source("SortUse")).contains("NumberExpr<Long> id", "Expr<SortA> same");
        output.run(database.db(), "return SORT;");
        assertThat(output.differences(database)).isEmpty();
    }

    /** A line with no generated type is a column that must be left out with a warning. */
    private List<String> check(Database database, String table) throws Exception {
        List<String[]> lines = (EVERYWHERE + table)
                .lines()
                .map(line -> line.split(" \\| ", -1))
                .toList();
        database.table(
                "kinds",
                IntStream.range(0, lines.size())
                        .mapToObj(i -> "c" + i + " " + lines.get(i)[0])
                        .collect(Collectors.joining(", ")),
                lines.stream().map(line -> line[1]).collect(Collectors.joining(", ")));
        List<String> warnings = output.from(database, "kinds").generate().warnings();
        assertThat(output.run(database.db(), "return db.selectFrom(KINDS).select(countAll()).executeSelectOne();"))
                .isEqualTo(1L);
        assertThat(output.differences(database)).isEmpty();
        Table<?> kinds = output.table("KINDS");
        String source = output.source("Kinds");
        for (int i = 0; i < lines.size(); i++) {
            String[] line = lines.get(i);
            String name = "c" + i;
            if (line.length == 2) {
                assertThat(source).as(line[0]).doesNotContain('"' + name + '"');
                assertThat(warnings)
                        .as(line[0])
                        .anyMatch(warning -> warning.matches(".*kinds\\." + name + "\\b.*left out.*typeOverrides.*"));
            } else {
                assertThat(source)
                        .as(line[0])
                        .containsPattern('"' + name + "\", (Kinds\\w+)?" + Pattern.quote(line[2]) + "[.)]");
                Expr<?> column = (Expr<?>) kinds.getClass().getField(name).get(kinds);
                assertThat(readAndFind(database.db(), kinds, column, !line[2].equals("JSON")))
                        .as(line[0])
                        .isEqualTo(line[3]);
            }
        }
        return warnings;
    }

    private static <T> String readAndFind(QueryConnection db, Table<?> table, Expr<T> column, boolean comparable) {
        T value = db.selectFrom(table).select(column).executeSelectOne();
        if (comparable) {
            assertThat(db.selectFrom(table)
                            .where(column.eq(value))
                            .select(column)
                            .executeSelectMany())
                    .as("the rows that equal %s", value)
                    .hasSize(1);
        }
        return value instanceof byte[] bytes ? Arrays.toString(bytes) : value.toString();
    }
}
