package dev.rowloom.behaviour.write;

import static dev.rowloom.Dsl.fragmentWithType;
import static dev.rowloom.Dsl.param;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.expr.SqlTypes.BYTES;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.testing.Documents.recording;
import static dev.rowloom.testing.Item.ITEM;
import static dev.rowloom.testing.Item.items;
import static dev.rowloom.testing.Refusals.OFFLINE;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Stock.STOCK;
import static dev.rowloom.testing.Stock.quantities;
import static dev.rowloom.testing.Stock.stock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.DatabaseException;
import dev.rowloom.Dsl;
import dev.rowloom.QueryConnection;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.Condition;
import dev.rowloom.expr.Expr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.statement.Assignments;
import dev.rowloom.statement.From;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.Write;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Stock.Line;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Inserts of records, of many rows and from a query, and batches. */
class InsertTest {

    record Whole(int id, String sku, Optional<String> barCode, Integer qty, Integer version) {}

    record Colourful(String sku, String colour) {}

    record Wide(String sku, long qty) {}

    static final class Plain {
        private final String sku;

        Plain(String sku) {
            this.sku = sku;
        }

        String sku() {
            return sku;
        }
    }

    static final class Attachment extends Table<Attachment> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final Expr<byte[]> content = column("content", BYTES.optional());

        Attachment() {
            super("attachment", Attachment::new);
        }
    }

    private static List<Line> lines(int count) {
        return IntStream.range(0, count).mapToObj(i -> new Line("n" + i, i)).toList();
    }

    @OnEveryEngine
    void aRecordLeavesToTheDatabaseWhatItHasNoValueFor(Database database) {
        QueryConnection db = stock(database);
        assertThat(db.insertInto(STOCK)
                        .set(new Whole(0, "c", Optional.of("C1"), null, null))
                        .executeInsertReturningKey(STOCK.id))
                .isEqualTo(3);
        db.insertInto(STOCK).set(new Plain("d")).executeInsert();
        db.insertInto(STOCK)
                .set(new Whole(9, "", Optional.empty(), 5, 2))
                .set(STOCK.qty, 6)
                .executeInsert();
        assertThat(database.rows("select * from stock where id > 2 order by id"))
                .containsExactly("3 c C1 null 0", "4 d null 1 0", "9  null 6 2");
    }

    @OnEveryEngine
    void anOmittedColumnGetsItsDefaultAndANullStaysNull(Database database) {
        List<UnaryOperator<Assignments>> rows = List.of(
                row -> row.set(STOCK.sku, "c").set(STOCK.qty, 5),
                row -> row.set(STOCK.sku, "d"),
                row -> row.setNull(STOCK.qty).set(STOCK.sku, param("e").concat("!")));
        Insert insert = stock(database)
                .insertInto(STOCK)
                .values(rows, (row, values) -> values.apply(row))
                .set(STOCK.version, 7);
        assertThat(insert.executeInsertReturningKeys(STOCK.id)).containsExactly(3, 4, 5);
        assertThat(database.rows("select sku, qty, version from stock where id > 2 order by id"))
                .containsExactly("c 5 7", "d 1 7", "e! null 7");
    }

    @OnEveryEngine
    void aLargeInsertTakesFewStatementsAndGivesEachRowItsKey(Database database) {
        stock(database);
        List<String> sql = new ArrayList<>();
        QueryConnection db = recording(database, sql);
        List<Integer> keys = db.insertInto(STOCK).values(lines(40_500)).executeInsertReturningKeys(STOCK.id);
        assertThat(sql).hasSize(41);
        assertThat(db.selectFrom(STOCK)
                        .where(STOCK.id.gt(2))
                        .select(STOCK.id)
                        .orderBy(STOCK.qty.asc())
                        .executeSelectMany())
                .hasSize(40_500)
                .isEqualTo(keys);
        sql.clear();
        assertThat(db.insertInto(STOCK).values(List.of()).executeInsert()).isZero();
        assertThat(db.insertInto(STOCK).values(List.of()).executeInsertReturningKeys(STOCK.id))
                .isEmpty();
        assertThat(sql).isEmpty();
    }

    @OnEveryEngine
    void aLargeInsertIsAtomic(Database database) {
        Insert insert = stock(database).insertInto(STOCK).values(lines(2_500)).values(List.of(new Line("a", 1)));
        assertThatThrownBy(insert::executeInsert).isInstanceOf(DatabaseException.class);
        assertThat(quantities(database)).containsExactly("a 10", "b 20");
    }

    @OnEveryEngine
    void manyValuesInARowOrLargeOnesSplitItFurther(Database database) {
        QueryConnection db = stock(database);
        Condition known = param(1).in(IntStream.range(0, 100).boxed().toList());
        Insert wide = db.insertInto(STOCK)
                .values(
                        lines(1_000),
                        (row, line) -> row.set(STOCK.sku, line.sku())
                                .set(STOCK.qty, fragmentWithType(INT).sql("case when {0} then 4 end", known)));
        assertThat(wide.executeInsert()).isEqualTo(1_000);

        database.table(
                "attachment",
                "id $serial primary key, content "
                        + (database.isMySqlFamily()
                                ? "mediumblob"
                                : database.dialect() == Dialect.POSTGRESQL ? "bytea" : "blob"));
        Attachment attachment = new Attachment();
        assertThat(db.insertInto(attachment)
                        .values(
                                Collections.nCopies(20, new byte[1 << 20]),
                                (row, bytes) -> row.set(attachment.content, bytes))
                        .executeInsert())
                .isEqualTo(20);
        assertThat(db.insertInto(attachment)
                        .values(List.of(1, 2), (row, unused) -> row)
                        .executeInsertReturningKeys(attachment.id))
                .hasSize(2)
                .doesNotHaveDuplicates();
    }

    @OnEveryEngine
    void keysAreRightWhenSomeRowsBringTheirOwn(Database database) {
        QueryConnection db = stock(database);
        List<Whole> rows = Stream.of(0, 50, 0, 0)
                .map(id -> new Whole(id, UUID.randomUUID().toString().substring(0, 8), Optional.empty(), 1, 1))
                .toList();
        List<Integer> keys = db.insertInto(STOCK).values(rows).executeInsertReturningKeys(STOCK.id);
        assertThat(keys.stream()
                        .map(key -> database.rows("select sku from stock where id = " + key)
                                .get(0)))
                .containsExactlyElementsOf(rows.stream().map(Whole::sku).toList());
    }

    @OnEveryEngine
    void fromAQueryWithPathsGroupsOrItsOwnTable(Database database) {
        QueryConnection db = stock(database);
        items(database, "1, 'x', 3, 5", "2, 'y', 3, 6", "3, 'z', null, 7");
        From groups = subSelectFrom(ITEM).where(ITEM.a.isNotNull()).groupBy(ITEM.next().name);
        assertThat(db.insertInto(STOCK)
                        .set(STOCK.sku, ITEM.next().name)
                        .set(STOCK.qty, Dsl.max(ITEM.b))
                        .set(STOCK.version, 4)
                        .from(groups)
                        .executeInsert())
                .isEqualTo(1);
        assertThat(db.insertInto(STOCK)
                        .set(STOCK.sku, STOCK.sku.concat("2"))
                        .set(STOCK.qty, STOCK.qty.add(1))
                        .setNull(STOCK.barCode)
                        .from(subSelectFrom(STOCK))
                        .executeInsert())
                .isEqualTo(3);
        assertThat(quantities(database)).containsExactly("a 10", "a2 11", "b 20", "b2 21", "z 6", "z2 7");
        assertThat(db.selectFrom(STOCK).select(sum(STOCK.version)).executeSelectOne())
                .isEqualTo(4);
    }

    @OnEveryEngine
    void aBatchRunsInOrderAndSharesAStatementAmongEqualWrites(Database database) {
        stock(database);
        List<String> sql = new ArrayList<>();
        QueryConnection db = recording(database, sql);
        List<Write> writes = new ArrayList<>();
        lines(3).forEach(line -> writes.add(db.insertInto(STOCK).set(line)));
        Stream.of("n1", "gone", "a")
                .forEach(sku -> writes.add(
                        db.update(STOCK).set(STOCK.qty, STOCK.qty.add(100)).where(STOCK.sku.eq(sku))));
        writes.add(db.update(STOCK).where(STOCK.id.eq(1)));
        writes.add(
                db.insertInto(STOCK).set(new Line("b", 1)).onConflict(STOCK.sku).doNothing());
        writes.add(db.deleteFrom(STOCK).where(STOCK.qty.lt(10)));
        assertThat(db.executeBatch(writes)).containsExactly(1L, 1L, 1L, 1L, 0L, 1L, 0L, 0L, 2L);
        assertThat(sql).hasSize(4);
        assertThat(quantities(database)).containsExactly("a 110", "b 20", "n1 101");
        assertThat(db.executeBatch(List.of())).isEmpty();
    }

    @OnEveryEngine
    void aBatchFailsAsAWhole(Database database) {
        QueryConnection db = stock(database);
        Function<String, Write> rename = sku ->
                db.update(STOCK).set(STOCK.qty, 0).where(STOCK.sku.eq(sku)).expectingRows(1);
        assertThatThrownBy(() -> db.executeBatch(List.of(rename.apply("a"), rename.apply("gone"))))
                .isInstanceOf(AffectedRowsException.class);
        assertThatThrownBy(() -> db.executeBatch(Stream.of("c", "a")
                        .map(sku -> db.insertInto(STOCK).set(STOCK.sku, sku))
                        .toList()))
                .isInstanceOf(DatabaseException.class);
        assertThat(quantities(database)).containsExactly("a 10", "b 20");
    }

    @Test
    void whatWouldBeLostIsRefused() {
        Insert insert = OFFLINE.insertInto(STOCK);
        assertRefused(() -> insert.set(new Colourful("a", "red")), "\"colour\"", "would be lost");
        assertRefused(() -> insert.set(new Wide("a", 1)), "\"qty\"", "takes Integer");
        assertRefused(() -> insert.values(List.of(Map.of("sku", "a"))), "no record");
        assertRefused(() -> insert.values(Collections.singleton(null)), "is null");
        assertRefused(insert.values(lines(2)).from(subSelectFrom(ITEM))::toSql, "both values(..) and from(..)");
        assertRefused(insert.values(lines(1_001))::toSql, "several statements");
        assertRefused(() -> QueryConnection.offline(Dialect.H2).executeBatch(List.of(insert)), "another connection");
    }
}
