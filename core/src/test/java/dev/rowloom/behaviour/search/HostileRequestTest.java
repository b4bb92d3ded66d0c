package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.expr.SqlTypes.BOOLEAN;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static dev.rowloom.testing.Thing.THING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.DatabaseException;
import dev.rowloom.UnsupportedFeatureException;
import dev.rowloom.behaviour.type.TypeTest;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.dynamic.SearchRequest;
import dev.rowloom.expr.Condition;
import dev.rowloom.fuzz.Forgery;
import dev.rowloom.resource.ResourceException;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.statement.Select;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.Library;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Thing;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Input that is made to get past the checks, and to fail in the database or to use up the server. */
class HostileRequestTest {

    private static Select<Integer> byText(Database database, String column) {
        database.table("cell", "id integer primary key, v " + column, "1, 'done'", "2, 'new'", "3, 'open'");
        var cell = new TypeTest.Cell<>(STRING);
        return database.db()
                .selectFrom(cell)
                .select(cell.id)
                .orderBy(cell.value.asc())
                .allowingInCursor(cell.value);
    }

    private static String forged(Select<?> query, char tag, String value) {
        return new Forgery(query.executeSelectAfter(null, 1).next().orElseThrow())
                .set(0, tag, value)
                .text();
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.H2})
    void aCursorWithALabelThatItsEnumColumnLacksIsInvalid(Database database) {
        String labels = "enum ('done', 'new', 'open')";
        boolean named = database.dialect() == Dialect.POSTGRESQL;
        if (named) {
            database.execute("drop type if exists stage cascade", "create type stage as " + labels);
        }
        Select<Integer> query = byText(database, named ? "stage" : labels);
        assertThat(query.executeSelectAfter(forged(query, 's', "new"), 5).items())
                .containsExactly(2, 3);
        assertInvalid(() -> query.executeSelectAfter(forged(query, 's', "lost"), 5), "after", "cannot hold");
        assertInvalid(() -> query.executeSelectBefore(forged(query, 's', ""), 5), "before", "cannot hold");
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB})
    void aCursorWithACharacterThatItsColumnLacksIsInvalid(Database database) {
        Select<Integer> query = byText(database, "varchar(9) character set latin1");
        assertInvalid(() -> query.executeSelectAfter(forged(query, 's', "\uD83D\uDE00"), 5), "after", "cannot hold");
    }

    @OnEveryEngine({Dialect.POSTGRESQL, Dialect.H2})
    void aQuerysOwnFailureIsNotBlamedOnItsCursor(Database database) {
        Select<Integer> query = byText(database, "varchar(9)");
        String cursor = query.executeSelectAfter(null, 1).next().orElseThrow();
        Condition broken =
                fragmentWithType(BOOLEAN).sql("cast('x' || {0} as integer) = 0", new TypeTest.Cell<>(STRING).id);
        assertThatThrownBy(() -> query.where(broken).executeSelectAfter(cursor, 5))
                .isInstanceOf(DatabaseException.class);
    }

    @OnEveryEngine
    void aTestOfALimitedListWithNoKeyIsAnsweredOrNamesTheRemedy(Database database) {
        database.table(
                "thing",
                "id integer primary key, owner_id integer, v integer",
                "1, null, 0",
                "2, 1, 1",
                "3, 1, 2",
                "4, 1, 3",
                "5, 2, 3");
        var firstTwo = THING.owned(Thing.Key.NONE)
                .orderBy(thing -> thing.v.asc())
                .limit(2)
                .list(thing -> thing.v);
        Select<Map<String, Object>> things = database.db()
                .selectFrom(THING)
                .select(fields().with("id", THING.id).with("vs", firstTwo));
        SearchRequest some = request("{'filter': {'vs': {'some': {'equals': 3}}}, 'fields': ['id']}");
        if (database.dialect() == Dialect.H2 || database.dialect() == Dialect.MARIADB) {
            assertThatThrownBy(() -> things.executeSearch(some))
                    .isInstanceOf(UnsupportedFeatureException.class)
                    .hasMessageContaining("Declare its key");
        } else {
            assertThat(things.executeSearch(some).items()).containsExactly(Map.of("id", 2));
        }
    }

    @OnEveryEngine
    void aCarriageReturnEndsACommentInATemplate(Database database) {
        var sum = fragmentWithType(INT).sql("{0} -- one\r+ {1} -- two\r\n+ {0}", ITEM.a, param(10, INT));
        assertThat(Item.items(database, "1, 'a', 1, 1")
                        .selectFrom(ITEM)
                        .select(sum)
                        .executeSelectOne())
                .isEqualTo(12);
    }

    @OnEveryEngine(Dialect.H2)
    void aWriteReportsOnlyItsFirstProblems(Database database) {
        ResourceInput input = ResourceInput.empty();
        for (int i = 0; i < 500; i++) {
            input = input.attribute("unknown" + i, 1);
        }
        ResourceInput many = input;
        assertThatThrownBy(() -> Library.library(database).update("books", "1", many, ResourceRequest.NONE))
                .isInstanceOfSatisfying(
                        ResourceException.class,
                        refusal -> assertThat(refusal.problems())
                                .map(ResourceException.Problem::pointer)
                                .hasSize(100)
                                .startsWith("/data/attributes/unknown0")
                                .endsWith("/data/attributes/unknown99"));
    }

    /** The largest filters that the limits allow, in the forms that make the deepest and the widest SQL. */
    @OnEveryEngine
    void aFilterAtTheLimitsIsAnswered(Database database) {
        Select<Map<String, Object>> items = Item.items(database, "1, 'a', 1, 1", "2, 'b', 2, 2")
                .selectFrom(ITEM)
                .select(fields().with("id", ITEM.id).with("name", ITEM.name));
        String one = "{'id': {'equals': 1}}";
        for (String filter : List.of(
                "{'or': [" + "{'name': {'containsInsensitive': 'x'}},".repeat(999) + one + "]}",
                "{'and': [" + "{'id': {'isNot': 2}},".repeat(999) + one + "]}",
                "{'or': [" + "{'not': {}},".repeat(9_999) + one + "]}",
                "{'id': {'in': [" + "7,".repeat(9_999) + "1]}}",
                "{'not':".repeat(30) + one + "}".repeat(30),
                "{'or': [{'id': {'equals': 7}}, {'and': [{'id': {'isNot': 2}},".repeat(15) + one + "]}]}".repeat(15),
                "{'or': [{'name': {'containsInsensitive': '" + "%".repeat(10_000) + "'}}," + one + "]}",
                "{'or': [{'name': {'contains': '" + "\uD83D\uDE00".repeat(10_000) + "'}}," + one + "]}")) {
            assertThat(items.executeSearch(request("{'fields': ['id'], 'filter': " + filter + "}"))
                            .items())
                    .containsExactly(Map.of("id", 1));
        }
    }

    @Test
    void aBodyOfManySmallPartsIsRefusedWhileItIsRead() {
        String tenThousand = "{'or': [" + "{},".repeat(9_999) + "{}]}";
        assertThat(request("{'filter': {'or': [" + String.join(",", Collections.nCopies(4, tenThousand)) + "]}}")
                        .filter())
                .containsOnlyKeys("or");
        assertInvalid(
                () -> request("{'filter': {'or': [" + String.join(",", Collections.nCopies(5, tenThousand)) + "]}}"),
                "",
                "50000 objects, arrays and values");
        assertInvalid(() -> request("{'fields': '" + "id,".repeat(10_000) + "id'}"), "fields", "10000 values");
    }
}
