package dev.rowloom.behaviour.write;

import static dev.rowloom.Dsl.excluded;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Stock.STOCK;
import static dev.rowloom.testing.Stock.quantities;
import static dev.rowloom.testing.Stock.stock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rowloom.DatabaseException;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.statement.Insert;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Stock.Line;
import dev.rowloom.testing.Threads;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Inserts that meet a row with their key. */
class UpsertTest {

    private static Insert lines(Database database, Line... lines) {
        return database.db().insertInto(STOCK).values(List.of(lines));
    }

    @OnEveryEngine
    void doNothingCountsOnlyTheNewRows(Database database) {
        stock(database);
        assertThat(lines(database, new Line("a", 1), new Line("c", 2), new Line("c", 3), new Line("b", 4))
                        .onConflict(STOCK.sku)
                        .doNothing()
                        .executeInsert())
                .isEqualTo(1);
        assertThat(lines(database, new Line("a", 1))
                        .onConflict(STOCK.sku)
                        .doNothing()
                        .executeInsert())
                .isZero();
        assertThat(lines(database, new Line("d", 1))
                        .onConflict(STOCK.sku)
                        .doNothing()
                        .executeInsert())
                .isEqualTo(1);
        assertThat(quantities(database)).containsExactly("a 10", "b 20", "c 2", "d 1");
    }

    @OnEveryEngine
    void doUpdateCountsEachRowOnceAndAppliesThemInOrder(Database database) {
        stock(database);
        assertThat(lines(database, new Line("a", 10), new Line("b", null), new Line("c", 3))
                        .onConflict(STOCK.sku)
                        .doUpdate()
                        .executeInsert())
                .isEqualTo(3);
        assertThat(database.rows("select * from stock where id < 3 order by id"))
                .containsExactly("1 a A1 10 0", "2 b B1 null 0");
        Insert adding = lines(database, new Line("a", 1), new Line("d", 2), new Line("a", 3), new Line("d", 4))
                .onConflict(STOCK.sku)
                .doUpdate(row ->
                        row.set(STOCK.qty, STOCK.qty.add(excluded(STOCK.qty))).set(STOCK.version, STOCK.qty));
        assertThat(adding.executeInsert()).isEqualTo(4);
        assertThat(database.rows("select sku, qty, version from stock where sku in ('a', 'd') order by sku"))
                .containsExactly("a 14 11", "d 6 2");
    }

    @OnEveryEngine
    void aConditionSeesTheOldRowForEveryColumn(Database database) {
        stock(database);
        Insert ifLarger = lines(database, new Line("a", 15), new Line("b", 15), new Line("c", 15))
                .onConflict(STOCK.sku)
                .doUpdate(
                        row -> row.set(STOCK.qty, excluded(STOCK.qty)).set(STOCK.version, 9),
                        STOCK.qty.lt(excluded(STOCK.qty)));
        assertThat(ifLarger.executeInsert()).isEqualTo(2);
        assertThat(database.rows("select sku, qty, version from stock order by sku"))
                .containsExactly("a 15 9", "b 20 0", "c 15 0");
        Insert swap = lines(database, new Line("a", 1))
                .onConflict(STOCK.sku)
                .doUpdate(row -> row.set(STOCK.qty, STOCK.version).set(STOCK.version, STOCK.qty));
        if (database.isMySqlFamily()) {
            assertRefused(swap::executeInsert, "one column after the other");
        } else {
            swap.executeInsert();
            assertThat(database.rows("select qty, version from stock where id = 1"))
                    .containsExactly("9 15");
        }
    }

    @OnEveryEngine
    void aClashOnAnotherKeyIsADuplicateAndTouchesNoRow(Database database) {
        Insert clash = stock(database)
                .insertInto(STOCK)
                .set(STOCK.sku, "c")
                .set(STOCK.barCode, "A1")
                .set(STOCK.qty, 0);
        for (Insert upsert : List.of(
                clash.onConflict(STOCK.sku).doNothing(),
                clash.onConflict(STOCK.sku).doUpdate())) {
            DatabaseException failure = catchThrowableOfType(DatabaseException.class, upsert::executeInsert);
            assertThat(failure.getCause().getMessage()).containsPattern("(?i)unique|duplicate");
        }
        assertThat(quantities(database)).containsExactly("a 10", "b 20");
        assertThat(clash.onConflict(STOCK.barCode).doUpdate().executeInsert()).isEqualTo(1);
        assertThat(quantities(database)).containsExactly("b 20", "c 0");
    }

    @OnEveryEngine({Dialect.H2, Dialect.POSTGRESQL, Dialect.MARIADB, Dialect.MYSQL})
    void doNothingNeverCutsAText(Database database) {
        stock(database);
        assertThatThrownBy(lines(database, new Line("c", 1), new Line("far too long", 1))
                        .onConflict(STOCK.sku)
                        .doNothing()::executeInsert)
                .isInstanceOf(DatabaseException.class);
        assertThat(quantities(database)).containsExactly("a 10", "b 20");
    }

    @OnEveryEngine
    void theKeyOfAnIgnoredRowIsNeverGiven(Database database) {
        stock(database);
        Insert insert = lines(database, new Line("a", 1), new Line("c", 2))
                .onConflict(STOCK.sku)
                .doNothing();
        if (database.isMySqlFamily()) {
            assertRefused(() -> insert.executeInsertReturningKeys(STOCK.id), "cannot tell which");
            assertThat(quantities(database)).hasSize(2);
        } else {
            assertThat(insert.executeInsertReturningKeys(STOCK.id))
                    .map(String::valueOf)
                    .isEqualTo(database.rows("select id from stock where sku = 'c'"));
        }
    }

    @OnEveryEngine
    void doUpdateReturnsTheRowThatWasThere(Database database) {
        QueryConnection db = stock(database);
        assertThat(db.insertInto(STOCK)
                        .set(STOCK.sku, "b")
                        .onConflict(STOCK.sku)
                        .doUpdate()
                        .executeInsertReturningKey(STOCK.id))
                .isEqualTo(2);
        assertThat(lines(database, new Line("c", 1), new Line("a", 2), new Line("b", 3))
                        .onConflict(STOCK.sku)
                        .doUpdate(row -> row.set(STOCK.qty, STOCK.qty.add(excluded(STOCK.qty))))
                        .returning(STOCK.into(Line.class))
                        .executeMany())
                .containsExactly(new Line("c", 1), new Line("a", 12), new Line("b", 23));
    }

    @OnEveryEngine
    void fromAQuery(Database database) {
        QueryConnection db = stock(database);
        items(database, "1, 'a', 5, 0", "2, 'c', 6, 0");
        Insert copy = db.insertInto(STOCK)
                .set(STOCK.sku, ITEM.name)
                .set(STOCK.qty, ITEM.a)
                .from(subSelectFrom(ITEM))
                .onConflict(STOCK.sku)
                .doUpdate();
        if (database.isMySqlFamily()) {
            assertRefused(copy::executeInsert, "insert from a query");
        } else {
            assertThat(copy.executeInsert()).isEqualTo(2);
            assertThat(quantities(database)).containsExactly("a 5", "b 20", "c 6");
        }
    }

    @OnEveryEngine
    void ofConcurrentWritersExactlyOneInserts(Database database) {
        stock(database);
        AtomicInteger inserted = new AtomicInteger();
        Threads.run(
                200,
                i -> inserted.addAndGet((int) lines(database, new Line("k" + i / 4, i))
                        .onConflict(STOCK.sku)
                        .doNothing()
                        .executeInsert()));
        assertThat(inserted).hasValue(50);
    }

    @OnEveryEngine({Dialect.MARIADB, Dialect.MYSQL})
    void rowsAreMatchedToTheirKeysByTheCollation(Database database) {
        stock(database);
        assertThat(lines(database, new Line("B", 1), new Line("A", 2))
                        .onConflict(STOCK.sku)
                        .doUpdate()
                        .executeInsertReturningKeys(STOCK.id))
                .containsExactly(2, 1);
        assertThat(lines(database, new Line("a", 1), new Line("a", 2))
                        .onConflict(STOCK.sku)
                        .doUpdate()
                        .returning(STOCK.qty)
                        .executeMany())
                .containsExactly(1, 2);
    }

    @Test
    void mistakes() {
        Insert insert = OFFLINE.insertInto(STOCK).set(STOCK.sku, "a");
        assertRefused(insert.onConflict(STOCK.barCode).doNothing()::toSql, "must set those columns");
        assertRefused(
                insert.onConflict(STOCK.sku).doUpdate(row -> row.set(STOCK.qty, excluded(STOCK.qty)))::toSql,
                "excluded(qty)");
        assertRefused(
                insert.onConflict(STOCK.sku).doUpdate(row -> row.set(STOCK.qty, 1), STOCK.qty.eqIfValue(null))::toSql,
                "skipped");
        assertRefused(OFFLINE.selectFrom(STOCK).select(excluded(STOCK.qty))::toSql, "excluded(qty)");
        assertRefused(insert::onConflict, "unique key");
        assertRefused(
                QueryConnection.offline(Dialect.ORACLE)
                        .insertInto(STOCK)
                        .set(STOCK.sku, "a")
                        .onConflict(STOCK.sku)
                        .doNothing()::toSql,
                "ORACLE cannot run onConflict");
    }
}
