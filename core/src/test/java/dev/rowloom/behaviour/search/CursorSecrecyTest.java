package dev.rowloom.behaviour.search;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.dynamicPick;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Payer.PAYER;
import static dev.rowloom.testing.Payer.payers;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Requests.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.Expr;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Select;
import dev.rowloom.table.Derived;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Payer;
import java.util.ArrayList;
import java.util.List;

/** A cursor that any client can decode holds nothing that the response does not show. */
class CursorSecrecyTest {
    record Named(int id, String name) {}

    record Masked(int id, String card) {
        Masked {
            card = "****";
        }
    }

    private static List<Select<?>> leaking(QueryConnection db) {
        From payers = db.selectFrom(PAYER);
        Select<Named> named = payers.select(PAYER.into(Named.class));
        Derived<?> bySalary = subSelectFrom(PAYER)
                .groupBy(PAYER.salary)
                .select(fields().with("salary", PAYER.salary).with("n", countAll()))
                .asTable("paid");
        Payer boss = PAYER.as("chief");
        return List.of(
                named.orderBy(PAYER.salary.desc()),
                named.orderBy(PAYER.salary.add(PAYER.id).desc()),
                named.orderBy(fragmentWithType(INT).sql("salary").asc()),
                named.orderBy(PAYER.staff().count().asc()),
                named.orderBy(PAYER.boss().id.asc()),
                payers.select(PAYER.into(Masked.class)).orderBy("card"),
                payers.select(fields().with("card", PAYER.card.map(card -> "****")))
                        .orderBy("card"),
                payers.select(fields().with("id", PAYER.id.map(id -> "p" + id * 31))),
                payers.select(fields().with("id", PAYER.id.multiply(31))),
                payers.select(PAYER.into(Named.class).hiding("id")),
                payers.groupBy(PAYER.salary).select(countAll()),
                payers.select(PAYER.allColumns().hiding("salary")).distinct(),
                db.selectFrom(bySalary).select(bySalary.get(countAll())),
                payers.innerJoin(boss)
                        .on(boss.id.eq(PAYER.bossId))
                        .select(PAYER.allColumns().hiding("bossId"))
                        .orderBy(boss.id.asc()));
    }

    @OnEveryEngine
    void anythingElseIsRefusedBeforeItRuns(Database database) {
        payers(database);
        List<String> sent = new ArrayList<>();
        QueryConnection db = database.builder()
                .listener(execution -> outcome -> sent.add(execution.name()))
                .build();
        for (Select<?> query : leaking(db)) {
            assertRefused(
                    () -> query.executeSelectAfter(null, 1),
                    "rowloom.cursor.secret",
                    "select the value",
                    "allowingInCursor");
            assertRefused(() -> query.executeSelectBefore(null, 1), "rowloom.cursor.secret");
            assertRefused(() -> query.executeSearch(request("{}")), "rowloom.cursor.secret");
        }
        assertThat(sent).isEmpty();
    }

    static final class Coded extends Table<Coded> {
        final Expr<String> id = primaryKey(
                "id", INT.adapt(String.class, id -> "p" + id * 31, text -> Integer.parseInt(text.substring(1)) / 31));

        Coded() {
            super("payer", Coded::new);
        }
    }

    @OnEveryEngine
    void aKeyThatItsAdapterEncodesStaysOutOfCursors(Database database) {
        QueryConnection db = payers(database);
        Coded coded = new Coded();
        assertRefused(() -> db.selectFrom(coded).select(coded.id).executeSelectAfter(null, 1), "payer.id");

        Resources resources = Resources.of(db, List.of(Resource.of("payers", coded)));
        ResourceRequest next = resources
                .query("payers", ResourceRequest.NONE.with("page[size]", "2"))
                .next()
                .orElseThrow();
        assertThat(next.parameters()).containsOnlyKeys("page[size]", "page[number]");
        assertThat(resources.query("payers", next).data())
                .map(object -> object.id().id())
                .containsExactly("p93");
    }

    @OnEveryEngine
    void aSecretAllowsAll(Database database) {
        payers(database);
        for (Select<?> query : leaking(
                database.builder().cursorSecret("sixteen-or-more-characters").build())) {
            assertThat((Object) RandomWalkTest.forwards(query, 1))
                    .isEqualTo(query.executeSelectPage().items());
        }
    }

    @OnEveryEngine
    void whatIsShownOrAllowedNeedsNoSecret(Database database) {
        QueryConnection db = payers(database);
        Select<String> names = db.selectFrom(PAYER).select(PAYER.name);
        assertThat(RandomWalkTest.forwards(names, 1)).containsExactly("Ann", "Cy", "Bob");
        assertThat(RandomWalkTest.forwards(
                        names.orderBy(
                                PAYER.name.length().asc(), PAYER.name.desc().insensitive()),
                        1))
                .containsExactly("Cy", "Bob", "Ann");
        Select<String> allowed = names.allowingInCursor(PAYER.salary);
        assertThat(RandomWalkTest.forwards(allowed.orderBy(PAYER.salary.asc()), 1))
                .containsExactly("Cy", "Bob", "Ann");
        assertRefused(() -> allowed.orderBy(PAYER.card.asc()).executeSelectAfter(null, 1), "payer.card");

        Select<?> picked =
                db.selectFrom(PAYER).select(dynamicPick(PAYER.allColumns().hiding("card"), List.of("name")));
        assertThat(RandomWalkTest.forwards(picked.orderBy(PAYER.salary.asc()), 1))
                .hasToString("[{name=Cy}, {name=Bob}, {name=Ann}]");
        assertRefused(() -> picked.orderBy(PAYER.card.asc()).executeSelectAfter(null, 1), "payer.card");
    }
}
