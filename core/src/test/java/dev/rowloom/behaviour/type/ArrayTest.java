package dev.rowloom.behaviour.type;

import static dev.rowloom.Dsl.param;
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
import static dev.rowloom.expr.SqlTypes.enumOf;
import static dev.rowloom.expr.SqlTypes.nativeEnumOf;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.assertRowsInAnyOrder;
import static dev.rowloom.testing.Shown.two;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.RowMappingException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.ArrayExpr;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.SqlType;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceDocument;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** PostgreSQL's arrays, and their refusal elsewhere. */
class ArrayTest {

    enum Size {
        S,
        M
    }

    static final class Box<T> extends Table<Box<T>> {
        final NumberExpr<Integer> id = primaryKey("id", INT);
        final ArrayExpr<T> items;

        Box(String name, SqlType<T, ?> element) {
            super(name, () -> new Box<>(name, element));
            this.items = column("items", arrayOf(element).optional());
        }
    }

    record Tagged(int id, List<String> items) {}

    record Counted(int id, List<Long> items) {}

    private static final Box<String> BOX = new Box<>("array_box", STRING.optional());

    private static From boxes(Database database, String type) {
        database.table(
                "array_box",
                "id integer primary key, items " + type,
                "1, '{a,b}'",
                "2, '{b,NULL}'",
                "3, '{}'",
                "4, null");
        return database.db().selectFrom(BOX);
    }

    @SafeVarargs
    private static <T> void roundTrip(Database database, String column, SqlType<T, ?> type, T... values) {
        // A prepared statement keeps the types of its values, so each type gets a table of its own.
        String name = "array_of_" + column.replaceAll("\\W", "");
        database.table(name, "id integer primary key, items " + column + "[]");
        Box<T> box = new Box<>(name, type.optional());
        List<T> full = new ArrayList<>();
        for (T value : values) {
            full.add(value);
        }
        full.add(null);
        List<List<T>> lists = Arrays.asList(full, List.of(), null);
        database.db()
                .insertInto(box)
                .values(List.of(0, 1, 2), (line, id) -> line.set(box.id, id).set(box.items, lists.get(id)))
                .executeInsert();
        From boxes = database.db().selectFrom(box);
        // The driver turns to its binary form once a statement has run five times.
        for (int run = 0; run < 8; run++) {
            assertThat(boxes.select(box.items).orderBy(box.id.asc()).executeSelectMany())
                    .as(column)
                    .usingRecursiveComparison()
                    .isEqualTo(lists);
            assertThat(boxes.where(box.items.eq(full).and(box.items.contains(values[0])))
                            .select(param(full, arrayOf(type.optional())))
                            .executeSelectOne())
                    .as(column)
                    .usingRecursiveComparison()
                    .isEqualTo(full);
        }
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void everyScalarTypeComesBackEqual(Database database) {
        roundTrip(database, "integer", INT, Integer.MIN_VALUE, 0);
        roundTrip(database, "smallint", INT, 7);
        roundTrip(database, "bigint", BIGINT, Long.MAX_VALUE);
        roundTrip(database, "numeric", DECIMAL, new BigDecimal("12345678901234567890.1230"), new BigDecimal("1E-20"));
        roundTrip(database, "float8", DOUBLE, 0.1, Double.MAX_VALUE, Double.NEGATIVE_INFINITY);
        roundTrip(database, "text", STRING, "NULL", "", " a,\"b\" \\ {c}'", "é😀");
        roundTrip(database, "varchar(9)", STRING, "a");
        roundTrip(database, "boolean", BOOLEAN, true, false);
        roundTrip(database, "date", LOCAL_DATE, LocalDate.of(1582, 10, 10), LocalDate.of(-5, 1, 1));
        roundTrip(database, "time", LOCAL_TIME, LocalTime.parse("23:59:59.999999"));
        roundTrip(database, "timestamp", LOCAL_DATE_TIME, LocalDateTime.parse("2031-03-30T02:30:00.000001"));
        roundTrip(
                database,
                "timestamptz",
                INSTANT,
                Instant.parse("2031-10-26T00:30:00Z"),
                Instant.parse("2031-10-26T01:30:00Z"));
        roundTrip(database, "timestamptz", OFFSET_DATE_TIME, OffsetDateTime.parse("2031-10-26T00:30:00Z"));
        roundTrip(database, "uuid", UUID_TYPE, new UUID(1, -1));
        roundTrip(database, "bytea", BYTES, new byte[] {0, -1, 92}, new byte[0]);
        roundTrip(database, "text", enumOf(Size.class), Size.M, Size.S);
        database.execute("drop type if exists box_size cascade", "create type box_size as enum ('S', 'M')");
        roundTrip(database, "box_size", nativeEnumOf("box_size", Size.class), Size.M, Size.S);
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void operatorsWorkOnBothTypesOfText(Database database) {
        for (String type : List.of("text[]", "varchar(9)[]")) {
            From boxes = boxes(database, type);
            Function<Condition, List<Integer>> ids = test ->
                    boxes.where(test).select(BOX.id).orderBy(BOX.id.asc()).executeSelectMany();
            assertThat(ids.apply(BOX.items.contains("b"))).containsExactly(1, 2);
            assertThat(ids.apply(BOX.items.contains("a").negate())).containsExactly(2, 3);
            assertThat(ids.apply(BOX.items.containsAll(Set.of("b", "a")))).containsExactly(1);
            assertThat(ids.apply(BOX.items.containsAll(List.of()))).containsExactly(1, 2, 3);
            assertThat(ids.apply(BOX.items.overlaps(List.of("a", "z")))).containsExactly(1);
            assertThat(ids.apply(BOX.items.overlaps(List.of()))).isEmpty();
            assertThat(ids.apply(param(List.of("a", "b"), arrayOf(STRING)).containsAll(BOX.items)))
                    .containsExactly(1, 3);
            assertThat(ids.apply(BOX.items.valueWhenNull(List.of("a")).overlaps(param(List.of("a"), arrayOf(STRING)))))
                    .containsExactly(1, 4);
            assertThat(ids.apply(BOX.items.eq(List.of("b", "a")))).isEmpty();
            assertThat(ids.apply(BOX.items.in(Collections.nCopies(200, List.of("a", "b")))))
                    .containsExactly(1);
            assertThat(boxes.select(BOX.items.length()).orderBy(BOX.id.asc()).executeSelectMany())
                    .containsExactly(2, 2, 0, null);
            assertRowsInAnyOrder(
                    boxes.select(BOX.items).union(boxes.select(param(List.of("z"), arrayOf(STRING)))),
                    "[a, b]",
                    "[b, null]",
                    "[]",
                    "null",
                    "[z]");

            Box<String> given = BOX.as("given").withRows(List.of(new Tagged(1, List.of("x")), new Tagged(2, null)));
            database.db()
                    .update(BOX)
                    .join(given, given.id.eq(BOX.id))
                    .set(BOX.items, given.items)
                    .where(BOX.id.gt(0))
                    .executeUpdate();
            database.db()
                    .insertInto(BOX)
                    .set(new Tagged(3, List.of("y")))
                    .onConflict(BOX.id)
                    .doUpdate()
                    .executeInsert();
            assertThat(database.rows("select items from array_box order by id"))
                    .containsExactly("{x}", "null", "{y}", "null");
        }
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void listsPagesAndRequestsCarryThem(Database database) {
        From boxes = boxes(database, "text[]");
        Many<Box<String>> later = Relations.hasMany(BOX, "later", BOX, other -> other.id.gt(BOX.id));
        assertRows(
                boxes.select(two(BOX.items, later.list(other -> other.items)))
                        .orderBy(BOX.id.asc())
                        .limit(2),
                "([a, b], [[b, null], [], null])",
                "([b, null], [[], null])");
        assertThat(boxes.select(BOX.items).distinct().executeSelectPage(0, 3).count())
                .isEqualTo(4);
        assertThatThrownBy(() -> boxes.select(BOX.items).distinct().executeSelectAfter(null, 1))
                .isInstanceOf(UnsupportedFeatureException.class)
                .hasMessageContaining("cursor cannot hold an array");

        Select<Tagged> tagged = boxes.select(BOX.into(Tagged.class));
        SearchRequest search = request("{'filter': {'items': {'isNotNull': true}}, 'size': 2}");
        assertThat(tagged.executeSearch(search.withAfter(
                                tagged.executeSearch(search).next().orElseThrow()))
                        .items())
                .containsExactly(Map.of("id", 3, "items", List.of()));
        assertInvalid(
                () -> tagged.executeSearch(request("{'filter': {'items': {'equals': ['a']}}}")),
                "filter.items.equals",
                "does not suit");
        assertInvalid(() -> tagged.executeSearch(request("{'sort': 'items'}")), "sort[0]", "items");

        Resources resources = Resources.of(
                database.db(), List.of(Resource.of("boxes", BOX).attribute("items", box -> box.items, WRITABLE)));
        Function<Object, ResourceDocument> update = items ->
                resources.update("boxes", "4", ResourceInput.empty().attribute("items", items), ResourceRequest.NONE);
        assertThat(update.apply(List.of("n")).data().get(0).attributes()).containsEntry("items", List.of("n"));
        assertThatThrownBy(() -> update.apply(List.of(1)))
                .isInstanceOf(ResourceException.class)
                .hasMessageContaining("must be text");
    }

    @OnEveryEngine(Dialect.POSTGRESQL)
    void whatTheDeclarationDoesNotAllowIsAnError(Database database) {
        From boxes = boxes(database, "text[]");
        Box<String> strict = new Box<>("array_box", STRING);
        assertThatThrownBy(() ->
                        database.db().selectFrom(strict).select(strict.items).executeSelectMany())
                .isInstanceOf(RowMappingException.class)
                .rootCause()
                .hasMessageContaining("arrayOf(type.optional())");
        database.execute("update array_box set items = '{{a},{b}}'");
        assertThatThrownBy(() -> boxes.select(BOX.items).executeSelectMany())
                .isInstanceOf(RowMappingException.class)
                .rootCause()
                .hasMessageContaining("several dimensions");
        assertRefused(() -> strict.items.eq(Arrays.asList("a", null)), "null element");
        assertRefused(() -> BOX.items.contains(null), "contains(..)", "never find");
        assertRefused(() -> boxes.select(BOX.into(Counted.class)).toSql(), "List<Long>", "List<String>");
        assertRefused(() -> arrayOf(JSON), "jsonOf");
    }

    @Test
    void everyOtherEngineRefusesThem() {
        for (Dialect dialect : Dialect.values()) {
            if (dialect != Dialect.POSTGRESQL) {
                QueryConnection db = QueryConnection.offline(dialect);
                List<Runnable> uses = List.of(
                        db.selectFrom(BOX).select(BOX.items)::toSql,
                        db.selectFrom(BOX).where(BOX.items.isNull()).select(BOX.id)::toSql,
                        db.selectFrom(BOX).where(BOX.items.contains("a")).select(BOX.id)::toSql,
                        db.selectFrom(BOX).select(BOX.items.length())::toSql,
                        db.insertInto(BOX).set(new Tagged(1, List.of()))::toSql);
                uses.forEach(use -> assertThatThrownBy(use::run)
                        .isInstanceOf(UnsupportedFeatureException.class)
                        .hasMessageContainingAll(dialect.name(), "arrayOf(..)"));
                assertThat(db.selectFrom(BOX).select(BOX.id).toSql().text()).doesNotContain("items");
            }
        }
    }
}
