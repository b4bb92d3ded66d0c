package dev.rowloom.behaviour.write;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Shown.assertRows;
import static dev.rowloom.testing.Shown.two;
import static dev.rowloom.testing.Stock.STOCK;
import static dev.rowloom.testing.Stock.quantities;
import static dev.rowloom.testing.Stock.stock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.DatabaseException;
import dev.rowloom.Dsl;
import dev.rowloom.QueryConnection;
import dev.rowloom.TransactionAbortedException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.statement.Delete;
import dev.rowloom.statement.Update;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Item;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Stock;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Updates from records, updates and deletes with joins, tables of constant rows, and bounds on the affected rows. */
class UpdateTest {

    record Edit(Integer id, String barCode, Integer qty) {}

    record Count(int id, Integer qty) {}

    @OnEveryEngine
    void aRecordSetsItsColumnsAndItsKeyChoosesTheRow(Database database) {
        QueryConnection db = stock(database);
        assertThat(db.update(STOCK).set(new Edit(1, null, 5)).executeUpdate()).isEqualTo(1);
        assertThat(db.update(STOCK).setIfNotNull(new Edit(2, "", null)).executeUpdate())
                .isEqualTo(1);
        assertThat(db.update(STOCK)
                        .set(new Edit(2, "x", 0))
                        .where(STOCK.version.eq(9))
                        .executeUpdate())
                .isZero();
        assertThat(database.rows("select bar_code, qty from stock order by id")).containsExactly("null 5", " 20");
        assertRefused(() -> db.update(STOCK).setIfNotNull(new Edit(null, "x", 1)), "null in it");
        assertRefused(db.update(STOCK).set(new Stock.Line("z", 1))::executeUpdate, "no condition");
    }

    @OnEveryEngine
    void constantRowsAreATable(Database database) {
        QueryConnection db = stock(database);
        Stock counted = STOCK.as("counted").withRows(List.of(new Count(2, null), new Count(7, 70), new Count(1, 11)));
        assertRows(
                db.selectFrom(counted)
                        .leftJoin(STOCK)
                        .on(STOCK.id.eq(counted.id))
                        .select(two(counted.qty, STOCK.sku))
                        .orderBy(counted.id.asc()),
                "(11, a)",
                "(null, b)",
                "(70, null)");
        Stock none = STOCK.withRows(List.of());
        assertThat(db.selectFrom(none).select(none.sku).executeSelectMany()).isEmpty();
        Stock many = STOCK.withRows(
                IntStream.range(0, 3_000).mapToObj(i -> new Count(i, i)).toList());
        assertThat(db.selectFrom(many).select(two(countAll(), max(many.qty))).executeSelectOne())
                .hasToString("Two[a=3000, b=2999]");
        Stock first = STOCK.withRows(List.of(new Count(1, 0)));
        assertThat(db.deleteFrom(STOCK)
                        .where(Dsl.exists(subSelectFrom(first)
                                .where(first.id.eq(STOCK.id))
                                .select(first.id)))
                        .executeDelete())
                .isEqualTo(1);
        assertRefused(db.selectFrom(counted).select(counted.sku)::toSql, "have no sku");
        assertRefused(() -> STOCK.withRows(List.of(new Count(1, 1), new Count(1, 2))), "same primary key");
        assertRefused(() -> STOCK.withRows(List.of(new Stock.Line("a", 1))), "primary key among them");
        assertRefused(() -> db.update(counted), "cannot be written");
    }

    @OnEveryEngine
    void manyRowsGetTheirOwnValuesInOneStatement(Database database) {
        Stock counted = STOCK.as("counted").withRows(List.of(new Count(2, null), new Count(7, 70), new Count(1, 11)));
        Update update = stock(database)
                .update(STOCK)
                .join(counted, counted.id.eq(STOCK.id))
                .set(STOCK.qty, counted.qty)
                .set(STOCK.version, STOCK.version.add(1));
        assertThat(update.executeUpdate()).isEqualTo(2);
        assertThat(database.rows("select qty, version from stock order by id")).containsExactly("11 1", "null 1");
        assertThat(update.toSql().text().contains("exists")).isEqualTo(database.dialect() == Dialect.H2);
    }

    @OnEveryEngine
    void aJoinCanUsePathsOtherJoinsAndTheWrittenTable(Database database) {
        QueryConnection db = stock(database);
        items(database, "1, 'a', 2, 5", "2, 'x', null, 6", "3, 'b', 1, 7");
        assertThat(db.update(STOCK)
                        .join(ITEM, ITEM.id.eq(STOCK.id))
                        .set(STOCK.barCode, ITEM.next().name)
                        .set(STOCK.version, 3)
                        .where(ITEM.b.lt(7))
                        .executeUpdate())
                .isEqualTo(2);
        assertThat(database.rows("select bar_code, version from stock order by id"))
                .containsExactly("x 3", "null 3");

        Item parent = ITEM.as("parent");
        assertThat(db.update(ITEM)
                        .join(parent, parent.id.eq(ITEM.a))
                        .join(STOCK, STOCK.id.eq(parent.id))
                        .set(ITEM.b, parent.b.add(STOCK.qty))
                        .set(ITEM.a, ITEM.b)
                        .executeUpdate())
                .isEqualTo(2);
        assertThat(database.rows("select a, b from item order by id")).containsExactly("5 26", "null 6", "7 15");
    }

    @OnEveryEngine
    void severalMatchesCountOnceAndAreAnErrorOnlyIfAValueIsReadFromThem(Database database) {
        QueryConnection db = stock(database);
        items(database, "1, 'a', 1, 5", "2, 'a', 1, 6", "3, 'b', 2, 7");
        Update byName = db.update(STOCK).join(ITEM, ITEM.name.eq(STOCK.sku));
        assertThat(byName.set(STOCK.qty, STOCK.qty.add(1)).executeUpdate()).isEqualTo(2);
        assertThatThrownBy(byName.set(STOCK.qty, ITEM.b)::executeUpdate).isInstanceOf(DatabaseException.class);
        assertThat(quantities(database)).containsExactly("a 11", "b 21");

        NumberExpr<Integer> most = max(ITEM.b);
        var groups = subSelectFrom(ITEM)
                .groupBy(ITEM.name)
                .select(two(ITEM.name, most))
                .forUseInQueryAs("most");
        assertThat(db.update(STOCK)
                        .join(groups, groups.get(ITEM.name).eq(STOCK.sku))
                        .set(STOCK.qty, groups.get(most))
                        .executeUpdate())
                .isEqualTo(2);
        assertThat(quantities(database)).containsExactly("a 6", "b 7");
        assertThat(db.deleteFrom(STOCK)
                        .join(ITEM, ITEM.name.eq(STOCK.sku))
                        .where(ITEM.b.lt(7))
                        .executeDelete())
                .isEqualTo(1);
        assertThat(quantities(database)).containsExactly("b 7");
    }

    @Test
    void aJoinNeverHidesAConditionThatWasSkipped() {
        Delete delete = OFFLINE.deleteFrom(STOCK);
        assertRefused(delete.join(ITEM, ITEM.id.eqIfValue(null))::toSql, "skipped");
        assertRefused(delete.join(ITEM, ITEM.id.eq(STOCK.id)).where(ITEM.name.eqIfValue(null))::toSql, "skipped");
        assertRefused(delete.join(ITEM, ITEM.id.eq(STOCK.id)).where(ITEM.name.eqIfValue(""))::toSql, "skipped");
        assertRefused(() -> delete.join(STOCK, STOCK.id.eq(1)), "alias");
        assertRefused(
                OFFLINE.update(STOCK).join(ITEM, ITEM.id.eq(STOCK.id)).set(STOCK.qty, max(ITEM.a))::toSql, "aggregate");
    }

    @OnEveryEngine
    void aStaleVersionFailsAndItsTransactionGoesOn(Database database) {
        QueryConnection db = stock(database);
        Update save = db.update(STOCK)
                .set(STOCK.version, STOCK.version.add(1))
                .where(STOCK.sku.eq("a"))
                .where(STOCK.version.eq(0))
                .expectingRows(1);
        db.transaction(() -> {
            assertThat(save.executeUpdate()).isEqualTo(1);
            AffectedRowsException stale = catchThrowableOfType(AffectedRowsException.class, save::executeUpdate);
            assertThat(stale.isTooFew()).isTrue();
            assertThat(stale).hasMessageContaining("affected 0 rows where it expected 1");
        });
        assertThat(database.rows("select version from stock order by id")).containsExactly("1", "0");
        assertThat(db.update(STOCK)
                        .set(STOCK.qty, 10)
                        .where(STOCK.id.eq(1))
                        .expectingRows(1)
                        .executeUpdate())
                .as("a row that stays the same")
                .isEqualTo(1);
    }

    @OnEveryEngine
    void aWriteOutsideItsBoundsIsUndone(Database database) {
        QueryConnection db = stock(database);
        Delete all = db.deleteFrom(STOCK).where(STOCK.id.gt(0));
        assertThat(catchThrowableOfType(AffectedRowsException.class, all.expectingRows(0, 1)::executeDelete)
                        .rows())
                .isEqualTo(2);
        assertThatThrownBy(all.expectingRows(3, Long.MAX_VALUE)::executeDelete).hasMessageContaining("at least 3");
        assertThatThrownBy(db.deleteFrom(STOCK).where(STOCK.id.eq(1)).expectingRows(0)::executeDelete)
                .isInstanceOf(AffectedRowsException.class);
        assertThatThrownBy(() -> db.transaction(
                        () -> catchThrowableOfType(AffectedRowsException.class, all.expectingRows(1)::executeDelete)))
                .isInstanceOf(TransactionAbortedException.class);
        assertThat(quantities(database)).hasSize(2);
        assertRefused(() -> all.expectingRows(2, 1), "lower one first");
    }
}
