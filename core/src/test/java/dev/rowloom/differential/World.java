package dev.rowloom.differential;

import dev.rowloom.dialect.Dialect;
import dev.rowloom.differential.Model.Col;
import dev.rowloom.differential.Model.Kind;
import dev.rowloom.testing.Database;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The rows of the generated tables. */
record World(List<Row> rows) {

    private static final List<String> INDEXES =
            List.of("parent", "parent, n", "home, part", "n", "grade", "since", "s", "id, parent", "total");

    /** Two rows are the same only if they are one object, since a table with no key can repeat a row. */
    static final class Row {
        final Kind kind;
        private final Map<Col, Object> values;

        Row(Kind kind, Map<Col, Object> values) {
            this.kind = kind;
            this.values = values;
        }

        Object get(Col col) {
            return values.get(col);
        }

        @Override
        public String toString() {
            return kind + " " + values;
        }
    }

    static World random(long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        List<Integer> homes = IntStream.range(0, 6)
                .filter(id -> id == 1 || random.nextInt(5) > 0)
                .boxed()
                .toList();
        List<Row> rows = new ArrayList<>();
        homes.forEach(id -> rows.add(row(Kind.SINGLE, id, random.nextInt(2), homes, random)));
        for (Kind kind : List.of(Kind.PAIR, Kind.KEYLESS, Kind.LINK)) {
            int inTen = random.nextInt(12) == 0 ? 0 : kind == Kind.LINK ? 9 : 6;
            for (int key = 0; key < 10; key++) {
                if (random.nextInt(10) < inTen) {
                    Row row = row(kind, key / 2, key % 2, homes, random);
                    rows.add(row);
                    if (kind != Kind.PAIR && random.nextInt(4) == 0) {
                        rows.add(new Row(kind, row.values));
                    }
                }
            }
        }
        Collections.shuffle(rows, random);
        return new World(rows);
    }

    private static Row row(Kind kind, int id, int part, List<Integer> homes, Random random) {
        Map<Col, Object> values = new EnumMap<>(Col.class);
        for (Col col : Col.values()) {
            values.put(
                    col, random.nextInt(4) == 0 ? null : col.type.samples.get(random.nextInt(col.type.samples.size())));
        }
        values.putAll(Map.of(Col.ID, id, Col.PART, part, Col.HOME, homes.get(random.nextInt(homes.size()))));
        return new Row(kind, values);
    }

    List<Row> table(Kind kind) {
        return rows.stream().filter(row -> row.kind == kind).toList();
    }

    World without(Row removed) {
        return new World(rows.stream().filter(row -> row != removed).toList());
    }

    /** Returns what the row filters of {@link Goods#FILTERS} leave. */
    World filtered() {
        return new World(rows.stream()
                .filter(row -> !Integer.valueOf(2).equals(row.get(Col.N)))
                .toList());
    }

    /** Tests the one foreign key that is declared required. */
    boolean isConsistent() {
        List<Object> homes =
                table(Kind.SINGLE).stream().map(row -> row.get(Col.ID)).toList();
        return rows.stream().allMatch(row -> homes.contains(row.get(Col.HOME)));
    }

    static void createTables(Database database) {
        createTables(database, false);
    }

    /** With indexes, a foreign key, a long text and the engine's own enum, planning writes other SQL for the same rows. */
    static void createTables(Database database, boolean indexed) {
        for (Kind kind : List.of(Kind.LINK, Kind.KEYLESS, Kind.PAIR)) {
            database.execute("drop table if exists " + Goods.name(kind));
        }
        for (Kind kind : Kind.values()) {
            String name = Goods.name(kind);
            String grade = indexed && database.isMySqlFamily() ? "enum('LOW', 'MIDDLE', 'HIGH')" : "varchar(10)";
            boolean refers = indexed && kind != Kind.SINGLE && database.dialect() == Dialect.POSTGRESQL;
            database.table(
                    name,
                    "id integer not null, n integer, s varchar(" + (indexed ? 600 : 20)
                            + "), parent integer, home integer not null"
                            + (refers ? " references gen_single on delete cascade" : "") + ", part integer not null,"
                            + " flag boolean, amount decimal(8, 2), since date, grade " + grade + ", total bigint"
                            + (kind == Kind.SINGLE
                                    ? ", primary key (id)"
                                    : kind == Kind.PAIR ? ", primary key (part, id)" : ""));
            if (indexed) {
                database.execute(INDEXES.stream()
                        .map(columns -> "create index " + name + "_" + columns.replace(", ", "_") + " on " + name + " ("
                                + columns + ")")
                        .toArray(String[]::new));
            }
        }
    }

    /** Stores the rows by plain SQL. */
    void store(Database database) {
        List<String> statements = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            statements.add("delete from " + Goods.name(kind));
            if (!table(kind).isEmpty()) {
                statements.add("insert into " + Goods.name(kind) + " values "
                        + table(kind).stream().map(World::literals).collect(Collectors.joining(", ")));
            }
            // With no statistics PostgreSQL expects thousands of rows, and spends its time compiling the plan.
            statements.add(database.dialect() == Dialect.POSTGRESQL ? "analyze " + Goods.name(kind) : "");
        }
        database.execute(statements.toArray(String[]::new));
    }

    private static String literals(Row row) {
        return row.values.values().stream()
                .map(value -> value == null || value instanceof Number || value instanceof Boolean
                        ? String.valueOf(value)
                        : "'" + value + "'")
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
