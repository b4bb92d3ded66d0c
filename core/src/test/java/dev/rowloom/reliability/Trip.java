package dev.rowloom.reliability;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.expr.SqlTypes.INT;

import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.expr.SqlTypes;
import dev.rowloom.statement.CursorPage;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sends values along every way in and out of a database, and notes each difference, so that one run shows them all. */
final class Trip {

    /** Long enough to travel as one parameter. */
    private static final int LONG_LIST = 130;

    static final class Cell<T> extends Table<Cell<T>> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final Expr<T> value;
        private final String name;
        private final SqlType<T, ?> type;

        Cell(String name, SqlType<T, ?> type) {
            super(name, () -> new Cell<>(name, type));
            this.name = name;
            this.type = type;
            this.value = column("v", type.optional());
        }

        Many<Cell<T>> fromHere() {
            return hasMany("fromHere", () -> new Cell<>(name, type), other -> other.id.ge(id));
        }
    }

    private final Database database;
    private final QueryConnection db;
    private final List<String> differences = new ArrayList<>();
    private String column = "";

    Trip(Database database, QueryConnection db) {
        this.database = database;
        this.db = db;
    }

    List<String> differences() {
        return differences;
    }

    /** Takes values in ascending order. */
    <T> void sorted(String column, SqlType<T, ?> type, List<T> values) {
        Cell<T> cell = store(column, type, values);
        reads(cell, values);
        filters(cell, values, numbers(0, values.size()));
        requests(cell, values);
        walks(cell, numbers(0, values.size()));
    }

    /** Takes values that a request cannot name, in ascending order. */
    <T> void beyondRequests(String column, SqlType<T, ?> type, List<T> values) {
        Cell<T> cell = store(column, type, values);
        reads(cell, values);
        filters(cell, values, numbers(0, values.size()));
        walks(cell, numbers(0, values.size()));
    }

    /** Takes values as the elements of one array, where the engine has arrays. */
    <T> void inArray(String column, SqlType<T, ?> type, List<T> values) {
        if (database.dialect() == Dialect.POSTGRESQL) {
            Cell<List<T>> cell = store(column + " array", SqlTypes.arrayOf(type), List.of(values));
            reads(cell, List.of(values));
            filter(cell, "eq", values, cell.value::eq, List.of(0));
        }
    }

    /** Takes texts, whose order is their collation's. Ranges and cursors must agree with that. */
    void collated(String column, SqlType<String, ?> type, List<String> values) {
        Cell<String> cell = store(column, type, values);
        List<Integer> order = ids(cell).orderBy(cell.value.asc()).executeSelectMany();
        reads(cell, values);
        filters(cell, values, order);
        requests(cell, values);
        walks(cell, order);
    }

    <T> Cell<T> store(String column, SqlType<T, ?> type, List<T> values) {
        this.column = column;
        // A name for each type, since a driver keeps its prepared statements when a table is made anew.
        String name = "extreme_" + column.replaceAll("\\W", "");
        database.table(name, "id integer primary key, v " + column);
        Cell<T> cell = new Cell<>(name, type);
        db.insertInto(cell)
                .values(
                        numbers(0, values.size()),
                        (row, i) -> row.set(cell.id, i).set(cell.value, values.get(i)))
                .executeInsert();
        return cell;
    }

    private <T> void reads(Cell<T> cell, List<T> values) {
        Select<T> flat = db.selectFrom(cell).select(cell.value).orderBy(cell.id.asc());
        expect("flat", values, flat::executeSelectMany);
        expect("streamed", values, () -> {
            try (Stream<T> rows = flat.executeSelectStream()) {
                return rows.toList();
            }
        });
        expect(
                "in a list",
                values,
                () -> db.selectFrom(cell)
                        .where(cell.id.eq(0))
                        .select(cell.fromHere().list(other -> other.value))
                        .executeSelectOne());
        expect(
                "bound alone",
                values,
                () -> values.stream()
                        .map(value -> db.selectFrom(cell)
                                .where(cell.id.eq(0))
                                .select(param(value, cell.type))
                                .executeSelectOne())
                        .toList());
    }

    private <T> void filters(Cell<T> cell, List<T> values, List<Integer> order) {
        for (int place = 0; place < order.size(); place++) {
            List<Integer> itself = List.of(order.get(place));
            T value = values.get(order.get(place));
            filter(cell, "eq", value, cell.value::eq, itself);
            filter(cell, "a short in", value, v -> cell.value.in(List.of(v, v)), itself);
            filter(cell, "a long in", value, v -> cell.value.in(Collections.nCopies(LONG_LIST, v)), itself);
            filter(cell, "between", value, v -> cell.value.between(v, v), itself);
            filter(cell, "lt", value, cell.value::lt, order.subList(0, place));
        }
    }

    private <T> void filter(Cell<T> cell, String name, T value, Function<T, Condition> test, List<Integer> ids) {
        expect(
                name + " of " + shown(value),
                ids,
                () -> ids(cell)
                        .where(test.apply(value))
                        .orderBy(cell.value.asc())
                        .executeSelectMany());
    }

    private <T> void requests(Cell<T> cell, List<T> values) {
        var shown = db.selectFrom(cell).select(fields().with("id", cell.id).with("v", cell.value));
        for (int i = 0; i < values.size(); i++) {
            String request = "{\"filter\": {\"v\": {\"equals\": " + json(values.get(i)) + "}}}";
            expect(
                    request,
                    List.of(i),
                    () -> shown.executeSearch(SearchRequest.fromJson(request)).items().stream()
                            .map(row -> row.get("id"))
                            .toList());
        }
    }

    /** With pages of one row, each value is a cursor's key once. */
    <T> void walks(Cell<T> cell, List<Integer> order) {
        Select<Integer> sorted = ids(cell).orderBy(cell.value.asc()).allowingInCursor(cell.value);
        expect("a walk forwards", order, () -> {
            CursorPage<Integer> page = sorted.executeSelectAfter(null, 1);
            List<Integer> seen = new ArrayList<>(page.items());
            while (page.next().isPresent() && seen.size() <= order.size()) {
                page = sorted.executeSelectAfter(page.next().get(), 1);
                seen.addAll(page.items());
            }
            return seen;
        });
        expect("a walk backwards", order, () -> {
            CursorPage<Integer> page = sorted.executeSelectBefore(null, 1);
            List<Integer> seen = new ArrayList<>(page.items());
            while (page.previous().isPresent() && seen.size() <= order.size()) {
                page = sorted.executeSelectBefore(page.previous().get(), 1);
                seen.addAll(0, page.items());
            }
            return seen;
        });
    }

    private Select<Integer> ids(Cell<?> cell) {
        return db.selectFrom(cell).select(cell.id);
    }

    private void expect(String way, List<?> expected, Supplier<List<?>> query) {
        String problem;
        try {
            List<?> actual = query.get();
            if (Objects.deepEquals(expected.toArray(), actual.toArray())) {
                return;
            }
            problem = "gave " + shown(actual) + ", not " + shown(expected);
        } catch (RuntimeException e) {
            problem = "threw " + e + ", from " + e.getCause();
        }
        differences.add(database.dialect() + ", " + column + ": " + way + " " + problem);
    }

    private static String shown(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(Trip::shown).toList().toString();
        }
        return value instanceof byte[] bytes ? Arrays.toString(bytes) : String.valueOf(value);
    }

    private static String json(Object value) {
        if (value instanceof Number || value instanceof Boolean) {
            return value.toString();
        }
        String text = value instanceof byte[] bytes ? Base64.getEncoder().encodeToString(bytes) : value.toString();
        return text.chars()
                .mapToObj(c -> c < ' ' || c == '"' || c == '\\'
                        ? "\\u" + java.util.HexFormat.of().toHexDigits((char) c)
                        : String.valueOf((char) c))
                .collect(Collectors.joining("", "\"", "\""));
    }

    static List<Integer> numbers(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }
}
