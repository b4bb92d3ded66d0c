package dev.rowloom.behaviour.scale;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.fields;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.behaviour.scale.Market.BUYER;
import static dev.rowloom.behaviour.scale.Market.LIKE;
import static dev.rowloom.behaviour.scale.Market.PART;
import static dev.rowloom.behaviour.scale.Market.SALE;
import static dev.rowloom.dialect.Dialect.MARIADB;
import static dev.rowloom.dialect.Dialect.MYSQL;
import static dev.rowloom.dialect.Dialect.POSTGRESQL;
import static dev.rowloom.dialect.Dialect.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.QueryConnection;
import dev.rowloom.behaviour.scale.Market.Stage;
import dev.rowloom.expr.Condition;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceRequest;
import dev.rowloom.resource.Resources;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Links;
import dev.rowloom.statement.Select;
import dev.rowloom.statement.Update;
import dev.rowloom.table.Many;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** A call reads about as many rows as an expert's SQL, where the plain way would read a whole table or all of a parent's rows. */
class RowsReadTest {
    private static final String OF_BUYER_1 = "select id from mk_sale where buyer_id = 1 order by ";

    private static List<?> opened(List<Map<String, Object>> results, String... fields) {
        return Stream.of(fields)
                .flatMap(field -> results.stream().map(result -> result.get(field)))
                .flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.of(value))
                .toList();
    }

    @OnEveryEngine({POSTGRESQL, MYSQL, MARIADB, SQLITE})
    void listsSideBySideAddUp(Database database) throws SQLException {
        try (Meter meter = new Meter(database)) {
            var lists = fields().with("sales", BUYER.sales().list(sale -> sale.id))
                    .with("byEmail", BUYER.salesByEmail().list(sale -> sale.id))
                    .with("likes", BUYER.likes().list(sale -> sale.id));
            Select<Map<String, Object>> query =
                    meter.db.selectFrom(BUYER).where(BUYER.id.eq(1)).select(lists);
            int elements = opened(query.executeSelectMany(), "sales", "byEmail", "likes")
                    .size();

            assertThat(elements).isGreaterThan(4_000);
            assertThat(meter.undone(meter.db, query::executeSelectMany))
                    .as(query.toSql().text())
                    .isBetween((long) elements / 2, 12L * elements);
        }
    }

    @OnEveryEngine({POSTGRESQL, MYSQL, MARIADB, SQLITE})
    void aLongTextIsSentOnceBesideAList(Database database) throws SQLException {
        Market.fill(database);
        var query = database.db()
                .selectFrom(BUYER)
                .where(BUYER.id.eq(1))
                .select(fields().with("bio", BUYER.bio)
                        .with("sales", BUYER.sales().list(sale -> sale.id)));
        List<String> rows = database.rows(query.toSql().text().replace("?", "1"));

        assertThat(query.executeSelectOne().get("bio").toString()).hasSize(5_000);
        assertThat(rows)
                .hasSizeGreaterThan(1_000)
                .filteredOn(row -> row.length() > 5_000)
                .hasSize(1);
    }

    @OnEveryEngine({POSTGRESQL, MYSQL, MARIADB, SQLITE})
    void aLimitedRelationReadsOnlyItsFirstRows(Database database) throws SQLException {
        try (Meter meter = new Meter(database)) {
            From first = meter.db.selectFrom(BUYER).where(BUYER.id.le(1));
            Many<Market.Sale> latest = BUYER.sales().orderBy(sale -> sale.placed.desc());

            meter.race(
                    () -> first.select(latest.limit(3).list(sale -> sale.id)).executeSelectOne(),
                    OF_BUYER_1 + "placed desc, id desc limit 3");
            meter.race(
                    () -> first.select(latest.limit(11).list(sale -> sale.id)).executeSelectOne(),
                    OF_BUYER_1 + "placed desc, id desc limit 11");
            meter.race(
                    () -> first.select(latest.first(sale -> sale.id)).executeSelectMany(),
                    OF_BUYER_1 + "placed desc, id desc limit 1");
            meter.race(
                    () -> first.select(BUYER.likes().limit(3).list(sale -> sale.id))
                            .executeSelectOne(),
                    "select sale_id from mk_like where buyer_id = 1 order by sale_id limit 3");
        }
    }

    @OnEveryEngine({POSTGRESQL, MYSQL, MARIADB, SQLITE})
    void conditionsUseTheirIndex(Database database) throws SQLException {
        try (Meter meter = new Meter(database)) {
            Function<Condition, List<?>> count = test ->
                    meter.db.selectFrom(SALE).where(test).select(countAll()).executeSelectMany();

            meter.race(() -> count.apply(SALE.shipped.is(13)), "select count(*) from mk_sale where shipped = 13");
            meter.race(
                    () -> count.apply(SALE.stage.lt(Stage.DONE)),
                    "select count(*) from mk_sale where stage in ('NEW', 'PAID')");
            meter.race(
                    () -> meter.db
                            .selectFrom(BUYER)
                            .where(BUYER.email.eqInsensitive("B77@X.org"))
                            .select(BUYER.id)
                            .executeSelectMany(),
                    "select id from mk_buyer where email = 'b77@x.org'");
            for (QueryConnection db : List.of(meter.db, meter.ofTenant)) {
                meter.race(
                        db,
                        () -> db.selectFrom(BUYER)
                                .where(BUYER.sales().some(sale -> sale.parts().some(part -> part.product.eq(77))))
                                .select(BUYER.id)
                                .orderBy(BUYER.id.asc())
                                .executeSelectMany(),
                        "select id from mk_buyer where id in (select buyer_id from mk_sale where id in (select sale_id from mk_part where product = 77))"
                                + (db == meter.db ? "" : " and tenant = 1") + " order by id");
            }
        }
    }

    @OnEveryEngine({POSTGRESQL, MYSQL, MARIADB, SQLITE})
    void ordersUseTheirIndex(Database database) throws SQLException {
        try (Meter meter = new Meter(database)) {
            Select<Integer> ids = meter.db.selectFrom(SALE).select(SALE.id);
            Resources sales = Resources.of(
                    meter.db, List.of(Resource.of("sales", SALE).attribute("placed", sale -> sale.placed)));

            meter.race(
                    () -> sales.query("sales", ResourceRequest.NONE.with("sort", "-placed")).data().stream()
                            .map(sale -> sale.id().id())
                            .toList(),
                    "select id from mk_sale order by placed desc, id desc limit 20");
            meter.race(
                    () -> ids.orderBy(SALE.shipped.desc().nullsLast(), SALE.id.desc())
                            .limit(20)
                            .executeSelectMany(),
                    "select id from mk_sale where shipped is not null order by shipped desc, id desc limit 20");
            meter.race(
                    () -> ids.orderBy(SALE.shipped.asc().nullsLast(), SALE.id.asc())
                            .limit(9)
                            .offset(9)
                            .executeSelectMany(),
                    "select id from mk_sale where shipped is not null order by shipped, id limit 9 offset 9");
            if (database.dialect() != SQLITE) {
                Select<Integer> byStage = ids.orderBy(SALE.stage.asc());
                String cursor = byStage.executeSelectAfter(null, 3_100).next().orElseThrow();
                meter.race(
                        () -> byStage.executeSelectAfter(cursor, 20).items(),
                        "select id from mk_sale where stage = 'DONE' and id > 3000 order by id limit 20");
            }
            if (database.dialect() == POSTGRESQL) {
                meter.race(
                        () -> ids.orderBy(SALE.buyer().email.asc(), SALE.id.asc())
                                .limit(20)
                                .executeSelectMany(),
                        "select s.id from mk_buyer b join mk_sale s on s.buyer_id = b.id order by b.email, s.id limit 20");
            }
        }
    }

    @OnEveryEngine({POSTGRESQL, MYSQL, MARIADB, SQLITE})
    void aDeepPageComputesNothingForTheRowsBeforeIt(Database database) throws SQLException {
        try (Meter meter = new Meter(database)) {
            var shown = fields().with("id", SALE.id)
                    .with("parts", SALE.parts().count())
                    .with("buyer", SALE.buyer().email);

            meter.race(
                    () -> opened(
                            meter.db
                                    .selectFrom(SALE)
                                    .select(shown)
                                    .orderBy(SALE.placed.asc(), SALE.id.asc())
                                    .limit(5)
                                    .offset(3_000)
                                    .executeSelectMany(),
                            "id"),
                    "select id from mk_sale order by placed, id limit 5 offset 3000");
        }
    }

    @OnEveryEngine({POSTGRESQL, MYSQL, MARIADB, SQLITE})
    void aWriteStartsFromTheRowThatItsConditionNames(Database database) throws SQLException {
        try (Meter meter = new Meter(database)) {
            String ofBuyer = "update mk_sale set total = 1 where buyer_id = 77";
            String sales = String.join(", ", database.rows("select id from mk_sale where buyer_id = 77"));
            String parts = "delete from mk_part where sale_id in (" + sales + ")";
            Condition byEmail = PART.sale().buyer().email.eq("b77@x.org");
            Market.Sale other = SALE.as("other");

            for (QueryConnection db : List.of(meter.db, meter.ofTenant)) {
                meter.race(
                        db,
                        () -> List.of(db.update(SALE)
                                .set(SALE.total, 1)
                                .where(SALE.buyer().email.eq("b77@x.org"))
                                .executeUpdate()),
                        ofBuyer);
                meter.race(db, () -> List.of(db.deleteFrom(PART).where(byEmail).executeDelete()), parts);
            }
            meter.race(
                    () -> List.of(meter.db
                            .deleteFrom(PART)
                            .where(byEmail)
                            .returning(PART.id)
                            .executeMany()
                            .size()),
                    parts);
            meter.race(
                    () -> List.of(meter.db
                            .deleteFrom(PART)
                            .join(SALE, SALE.id.eq(PART.saleId))
                            .where(SALE.buyerId.eq(77))
                            .executeDelete()),
                    parts);
            meter.race(
                    () -> List.of(meter.db
                            .update(SALE)
                            .set(SALE.total, SALE.shipped)
                            .set(SALE.shipped, SALE.total)
                            .where(SALE.parts().some(part -> part.id.eq(77)))
                            .executeUpdate()),
                    "update mk_sale set total = 1 where id = 39");
            meter.race(
                    () -> List.of(meter.db
                            .update(SALE)
                            .set(
                                    SALE.total,
                                    subSelectFrom(other)
                                            .where(other.buyerId.eq(SALE.buyerId))
                                            .select(max(other.placed))
                                            .asValue())
                            .where(SALE.buyerId.eq(77))
                            .executeUpdate()),
                    ofBuyer);
        }
    }

    @OnEveryEngine({POSTGRESQL, MYSQL, MARIADB, SQLITE})
    void oneLinkIsChangedWithoutReadingTheOthers(Database database) throws SQLException {
        try (Meter meter = new Meter(database)) {
            Update buyer = meter.db.update(BUYER).where(BUYER.id.eq(1));
            Links<Integer> likes = BUYER.likes().linksBy(sale -> sale.id);

            meter.race(
                    () -> List.of(buyer.with(likes.add(List.of(5_000))).executeUpdate()),
                    "insert into mk_like values (1, 5000)");
            meter.race(
                    () -> List.of(buyer.with(likes.remove(List.of(5))).executeUpdate()),
                    "delete from mk_like where buyer_id = 1 and sale_id = 5");
        }
    }

    @OnEveryEngine({POSTGRESQL, MYSQL, MARIADB})
    void aWriteThroughARelationLeavesOtherRowsUnlocked(Database database) throws SQLException {
        try (Meter meter = new Meter(database)) {
            for (QueryConnection db : List.of(meter.db, meter.ofTenant)) {
                meter.undone(db, () -> {
                    db.deleteFrom(PART)
                            .where(PART.sale().buyer().email.eq("b77@x.org"))
                            .returning(PART.id)
                            .executeMany();
                    db.update(SALE)
                            .set(SALE.total, 1)
                            .where(SALE.buyer().email.eq("b77@x.org"))
                            .executeUpdate();
                    db.update(SALE)
                            .set(SALE.total, 2)
                            .where(SALE.parts().some(part -> part.product.eq(77)))
                            .executeUpdate();

                    for (String other : List.of(
                            "mk_sale where id = 2",
                            "mk_sale where id = 5999",
                            "mk_buyer where id = 501",
                            "mk_part where id = 3")) {
                        assertThat(database.rows("select 1 from " + other + " for update nowait"))
                                .hasSize(1);
                    }
                    assertThatThrownBy(
                                    () -> database.rows("select 1 from mk_sale where buyer_id = 77 for update nowait"))
                            .hasCauseInstanceOf(SQLException.class);
                });
            }
        }
    }

    @OnEveryEngine({POSTGRESQL, MYSQL, MARIADB, SQLITE})
    void rowsWithACompositeKeyAreFoundAgain(Database database) throws SQLException {
        try (Meter meter = new Meter(database)) {
            for (Condition some : List.of(LIKE.buyerId.eq(1), LIKE.saleId.gt(3_300))) {
                List<Integer> expected = meter.db
                        .selectFrom(LIKE)
                        .where(some)
                        .select(LIKE.sale().placed)
                        .executeSelectMany();
                long read = meter.undone(
                        meter.db,
                        () -> assertThat(meter.db
                                        .deleteFrom(LIKE)
                                        .where(some)
                                        .returning(LIKE.sale().placed)
                                        .executeMany())
                                .containsExactlyInAnyOrderElementsOf(expected));

                assertThat(read).isLessThan(30L * expected.size());
            }
        }
    }
}
