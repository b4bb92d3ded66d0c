package dev.rowloom.behaviour.write;

import static dev.rowloom.Dsl.countAll;
import static dev.rowloom.Dsl.subSelectFrom;
import static dev.rowloom.Dsl.variable;
import static dev.rowloom.expr.SqlTypes.DECIMAL;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.testing.Documents.recording;
import static dev.rowloom.testing.Library.AUTHOR;
import static dev.rowloom.testing.Library.BOOK;
import static dev.rowloom.testing.Library.TAG;
import static dev.rowloom.testing.Refusals.assertRefused;
import static dev.rowloom.testing.Shown.three;
import static dev.rowloom.testing.Shown.two;
import static dev.rowloom.testing.Stock.STOCK;
import static dev.rowloom.testing.Stock.quantities;
import static dev.rowloom.testing.Stock.stock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rowloom.AffectedRowsException;
import dev.rowloom.Dsl;
import dev.rowloom.QueryConnection;
import dev.rowloom.RowCountException;
import dev.rowloom.dialect.Dialect;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.Selectable;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.Variable;
import dev.rowloom.statement.Insert;
import dev.rowloom.statement.Returning;
import dev.rowloom.statement.Update;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.Library;
import dev.rowloom.testing.OnEveryEngine;
import dev.rowloom.testing.Shown;
import dev.rowloom.testing.Stock.Line;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Writes that give their rows back. */
class ReturningTest {

    static final class Price extends Table<Price> {
        final TextExpr shop = primaryKey("shop", STRING);
        final NumberExpr<BigDecimal> size = primaryKey("size", DECIMAL);
        final NumberExpr<Integer> cents = columnWithDefault("cents", INT);

        Price() {
            super("price", Price::new);
        }
    }

    static final class Keyless extends Table<Keyless> {
        final NumberExpr<Integer> qty = column("qty", INT.optional());

        Keyless() {
            super("stock", Keyless::new);
        }
    }

    private static List<String> texts(Returning<?> write) {
        return write.executeMany().stream().map(Shown::text).toList();
    }

    @OnEveryEngine
    void eachKindOfWriteGivesItsOwnRows(Database database) {
        stock(database);
        List<String> sql = new ArrayList<>();
        QueryConnection db = recording(database, sql);
        var view = three(
                STOCK.id,
                STOCK.sku.concat("!").map(text -> text.toUpperCase(Locale.ROOT)),
                two(STOCK.barCode, STOCK.qty.add(1)));
        assertThat(texts(db.insertInto(STOCK).set(STOCK.sku, "c").returning(view)))
                .containsExactly("(3, C!, (null, 2))");
        assertThat(sql).hasSize(database.dialect() == Dialect.MYSQL ? 2 : 1);
        assertThat(texts(db.update(STOCK)
                        .setNull(STOCK.qty)
                        .where(STOCK.qty.ne(20))
                        .returning(view)))
                .containsExactlyInAnyOrder("(1, A!, (A1, null))", "(3, C!, null)");
        assertThat(texts(db.deleteFrom(STOCK).where(STOCK.id.le(2)).returning(STOCK.into(Line.class))))
                .containsExactlyInAnyOrder("(a, null)", "(b, 20)");
        assertThat(db.update(STOCK)
                        .set(STOCK.version, 1)
                        .where(STOCK.id.eq(3))
                        .returning(STOCK.qty)
                        .executeOne())
                .isNull();
        assertThat(db.deleteFrom(STOCK)
                        .where(STOCK.id.eq(9))
                        .returning(STOCK.id)
                        .executeNoneOrOne())
                .isEmpty();
        assertThat(db.update(STOCK).where(STOCK.id.eq(3)).returning(STOCK.id).executeMany())
                .containsExactly(3);
        assertThat(db.update(STOCK).where(STOCK.id.eq(3)).expectingRows(1).executeUpdate())
                .isEqualTo(1);
        assertThat(quantities(database)).containsExactly("c null");
    }

    @OnEveryEngine
    void aProjectionCanHavePathsListsAndVariables(Database database) {
        Library.fill(database);
        QueryConnection db = database.db();
        Variable<String, TextExpr> viewer = variable("viewer", STRING);
        var view = three(BOOK.author().lastName, BOOK.tags().list(tag -> tag.code), BOOK.owner.eq(viewer.value()));
        assertThat(texts(db.insertInto(BOOK)
                        .values(
                                List.of(3, 1),
                                (row, id) -> row.set(BOOK.title, "T" + id).set(BOOK.authorId, id))
                        .bind(viewer, "ann")
                        .returning(view)))
                .containsExactly("(Cedar, [], null)", "(Ash, [], null)");
        assertThat(texts(db.update(BOOK)
                        .set(BOOK.authorId, 2)
                        .where(BOOK.author().lastName.eq("Ash").and(BOOK.pages.eq(100)))
                        .bind(viewer, "ann")
                        .returning(view)))
                .containsExactly("(Birch, [green, wet], true)");
        assertThat(texts(db.deleteFrom(BOOK)
                        .join(AUTHOR, AUTHOR.id.eq(BOOK.authorId))
                        .where(AUTHOR.owner.eq("bob"))
                        .bind(viewer, "bob")
                        .returning(view)))
                .containsExactlyInAnyOrder("(Birch, [green, wet], false)", "(Birch, [tall], false)");
        assertThat(database.rows("select id from lib_book order by id")).containsExactly("2", "4", "5", "6", "7");
        assertThat(texts(db.update(BOOK)
                        .join(AUTHOR, AUTHOR.id.eq(BOOK.authorId))
                        .set(BOOK.owner, AUTHOR.firstName)
                        .where(BOOK.id.eq(2))
                        .returning(BOOK.owner)))
                .containsExactly("Zoe");
    }

    @OnEveryEngine
    void anInsertKeepsItsOrderWhateverItsKeys(Database database) {
        Library.fill(database);
        QueryConnection db = database.db();
        Insert tags = db.insertInto(TAG).values(List.of("z", "a", "m"), (row, code) -> row.set(TAG.code, code));
        assertThat(texts(tags.returning(two(TAG.code, TAG.books().count()))))
                .containsExactly("(z, 0)", "(a, 0)", "(m, 0)");

        database.table(
                "price", "shop varchar(9), size decimal(6, 2), cents integer default 5, primary key (shop, size)");
        Price price = new Price();
        List<Integer> sizes =
                IntStream.range(0, 700).map(i -> (i * 37) % 700).boxed().toList();
        List<BigDecimal> returned = db.insertInto(price)
                .set(price.shop, "x")
                .values(sizes, (row, size) -> row.set(price.size, BigDecimal.valueOf(size)))
                .returning(price.size)
                .executeMany();
        assertThat(returned).map(BigDecimal::intValueExact).isEqualTo(sizes);
        assertThat(db.update(price)
                        .set(price.cents, price.cents.add(1))
                        .allowingNoWhere()
                        .returning(price.cents)
                        .executeMany())
                .hasSize(700)
                .containsOnly(6);
    }

    @OnEveryEngine
    void theWrongNumberOfRowsUndoesTheWrite(Database database) {
        Update all = stock(database).update(STOCK).set(STOCK.qty, 0).where(STOCK.id.gt(0));
        assertThatThrownBy(all.returning(STOCK.id)::executeOne)
                .isInstanceOf(RowCountException.class)
                .hasMessageContaining("2 rows");
        assertThatThrownBy(all.returning(STOCK.id)::executeNoneOrOne).isInstanceOf(RowCountException.class);
        assertThatThrownBy(all.expectingRows(1).returning(STOCK.id)::executeMany)
                .isInstanceOf(AffectedRowsException.class);
        assertThat(catchThrowableOfType(
                                RowCountException.class,
                                all.where(STOCK.id.eq(9)).returning(STOCK.id)::executeOne)
                        .isEmpty())
                .isTrue();
        assertThat(quantities(database)).containsExactly("a 10", "b 20");
    }

    @OnEveryEngine
    void itIsNoWayRoundTheGuardOnConditions(Database database) {
        QueryConnection db = stock(database);
        Selectable<Long> others =
                subSelectFrom(STOCK.as("other")).select(countAll()).asValue();
        for (Selectable<?> view : List.of(STOCK.id, others)) {
            assertRefused(
                    db.deleteFrom(STOCK).where(STOCK.id.eqIfValue(null)).returning(view)::executeMany, "no condition");
            assertRefused(db.update(STOCK).set(STOCK.qty, 0).returning(view)::executeMany, "no condition");
        }
        assertThat(quantities(database)).containsExactly("a 10", "b 20");
    }

    @OnEveryEngine({Dialect.MYSQL, Dialect.MARIADB})
    void rowsThatCannotBeFoundAgainAreRefused(Database database) {
        QueryConnection db = stock(database);
        Keyless keyless = new Keyless();
        assertRefused(
                db.update(keyless).set(keyless.qty, 0).allowingNoWhere().returning(keyless.qty)::executeMany,
                "no primary key");
        assertRefused(
                db.update(STOCK).set(STOCK.id, 7).where(STOCK.id.eq(1)).returning(STOCK.id)::executeMany,
                "changes their primary key");
        Update limited = db.update(STOCK)
                .set(STOCK.qty, 0)
                .where(STOCK.id.gt(0))
                .customizeQuery(update -> update.afterQuery(Dsl.rawFragment("limit 1")));
        assertThatThrownBy(limited.returning(STOCK.id)::executeMany)
                .isInstanceOf(RowCountException.class)
                .hasMessageContaining("1 of the 2");
        if (database.dialect() == Dialect.MYSQL) {
            assertRefused(
                    db.insertInto(STOCK)
                            .set(STOCK.sku, STOCK.sku.concat("2"))
                            .from(subSelectFrom(STOCK))
                            .returning(STOCK.id)::executeMany,
                    "comes from SQL");
        }
        assertThat(quantities(database)).containsExactly("a 10", "b 20");
    }
}
