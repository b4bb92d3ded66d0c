package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.rawFragment;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.assertInvalid;
import static dev.rowloom.testing.Requests.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.SortKey;
import dev.rowloom.projection.Projection;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Many;
import dev.rowloom.table.Relations;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import java.util.Map;
import java.util.function.Function;

/** What a cursor takes from the order: where nulls go, which orders are the same, and which values it may carry. */
class CursorKeysTest {
    private static final Many<Item> BELOW = Relations.hasMany(ITEM, "below", ITEM, child -> child.a.eq(ITEM.id));

    private static QueryConnection filled(Database database) {
        return items(
                database,
                "1, 'x', 1, 2",
                "2, 'x', 1, null",
                "3, 'x', 1, 1",
                "4, 'x', 1, null",
                "5, 'y', 2, null",
                "6, 'y', 2, 1");
    }

    @OnEveryEngine
    void aLaterKeyPutsItsNullsWhereItWasTold(Database database) {
        Select<Integer> ids = filled(database).selectFrom(ITEM).select(ITEM.id).allowingInCursor(ITEM.a, ITEM.b);
        Map<SortKey, String> orders = Map.of(
                ITEM.b.asc().nullsFirst(), "[2, 4, 3, 1, 5, 6]",
                ITEM.b.asc().nullsLast(), "[3, 1, 2, 4, 6, 5]",
                ITEM.b.desc().nullsFirst(), "[2, 4, 1, 3, 5, 6]",
                ITEM.b.desc().nullsLast(), "[1, 3, 2, 4, 6, 5]");

        orders.forEach((second, expected) -> assertThat(
                        RandomWalkTest.forwards(ids.orderBy(ITEM.a.asc(), second, ITEM.id.asc()), 1))
                .hasToString(expected));
    }

    @OnEveryEngine
    void aCursorOfOneFirstRowDoesNotFitAnother(Database database) {
        QueryConnection db = filled(database);
        Function<Function<Item, SortKey>, Select<?>> byFirst = order -> db.selectFrom(ITEM)
                .select(fields().with("id", ITEM.id)
                        .with("first", BELOW.orderBy(order).first(child -> fields().with("id", child.id))))
                .orderBy("first.id");
        String cursor = byFirst.apply(child -> child.id.asc())
                .executeSelectAfter(null, 1)
                .next()
                .orElseThrow();

        assertThat(byFirst.apply(child -> child.id.asc())
                        .executeSelectAfter(cursor, 9)
                        .items())
                .hasSize(5);
        assertInvalid(
                () -> byFirst.apply(child -> child.id.desc()).executeSelectAfter(cursor, 9), "after", "another sort");
    }

    @OnEveryEngine
    void aPlainCursorCarriesNoHiddenFieldOfADistinctRow(Database database) {
        QueryConnection db = filled(database);
        Projection<?> hidden =
                fields().with("name", ITEM.name).with("secret", ITEM.a.add(1)).hiding("secret");
        Projection<?> alsoShown = fields().with("name", ITEM.name)
                .with("a", ITEM.a)
                .with("copy", ITEM.a)
                .hiding("copy");

        assertRefused(
                () -> db.selectFrom(ITEM).select(hidden).distinct().executeSearch(request("{'size': 1}")),
                "rowloom.cursor.secret");
        assertThat(db.selectFrom(ITEM)
                        .select(alsoShown)
                        .executeSearch(request("{'size': 1, 'sort': 'a desc'}"))
                        .items())
                .containsExactly(Map.of("name", "y", "a", 2));
    }

    @OnEveryEngine
    void aCursorCannotFollowRawOrderItems(Database database) {
        assertRefused(
                () -> filled(database)
                        .selectFrom(ITEM)
                        .select(ITEM.id)
                        .customizeQuery(query -> query.beforeOrderByItems(rawFragment("b")))
                        .executeSelectAfter(null, 1),
                "Raw order items");
    }
}
